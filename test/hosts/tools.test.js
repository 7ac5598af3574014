// remark-cli, MDX and a browser bundle, each over the packed package.
import {readFileSync} from 'node:fs'
import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {build} from 'esbuild'
import {beforeAll, describe, expect, test} from 'vitest'
import {everyMarker, partial} from '../lint/support.js'
import {expectSideBySide, openTab} from './support/chromium.js'
import {dialects, everyPlugin, expectDialects, expectEveryPlugin} from './support/every-plugin.js'
import {query} from './support/html.js'
import {Project, repository} from './support/project.js'
import {serveFolder} from './support/server.js'

/** The tools come from this repository's lock file, and find remark-quilt in the project. */
const tool = (name) => path.join(repository, 'node_modules', name)
let project

beforeAll(async () => {
  project = await Project.install('tools', 'test/hosts/fixtures/tools')
})

describe('remark-cli', () => {
  function site(name, files, options) {
    const plugins = [tool('remark-preset-lint-recommended/index.js'), ['remark-quilt/lint', options]]
    const folder = new Project(project.path(name))
    folder.write({...files, ...(options && {'.remarkrc.json': JSON.stringify({plugins})})})
    return {folder, remark: (flags) => folder.run(`node "${tool('remark-cli/cli.js')}" . ${flags}`)}
  }

  test('needs no config, and `--frail` fails for a warning', async () => {
    const {remark} = site('bare', {'a.md': '±open\n'})
    expect(await remark('--use remark-quilt/lint --frail')).toEqual({
      status: 1,
      output: expect.stringMatching(/1:1-1:6 +warning .*segment-unclosed +remark-quilt/)
    })
    expect((await remark('--use remark-quilt/lint')).status).toBe(0)
  })

  test('reports every problem in one run, as `.remarkrc.json` and comments say', async () => {
    const files = everyPlugin('md')
    const {remark} = site(
      'broken',
      {
        ...files,
        'every-md.md': files['every-md.md'].replace('Wear a hat.', 'Wear a red hat.'),
        'schema.json': '{"properties": {"layout": {"enum": ["single", "two-column"]}}}',
        'a.md':
          '# A\n\n---\nlayout: singel\n---\n\n<!-- block:id=a -->\n\n::include[./gone.md]\n\n±open\n\n<!--quilt ignore-->\n\n@[snippet](none)\n\n[nowhere]\n'
      },
      {
        sections: {sectionSchema: 'schema.json'},
        overlay: {directory: 'overlays'},
        rules: {'segment-unclosed': false}
      }
    )
    const {status, output} = await remark('--use remark-quilt/lint --frail')
    expect(
      Array.from(output.matchAll(/^\d.* (\S+) +remark-(?:quilt|lint)$/gm), ([, ruleId]) => ruleId),
      output
    ).toEqual([
      'section-schema',
      'marker-unclosed',
      'file-missing',
      'no-undefined-references',
      'overlay-stale'
    ])
    expect(status).toBe(1)
  })

  test('starts the paths of `.remarkrc.json` at that file, also from a subfolder', async () => {
    const {folder} = site(
      'subfolder',
      {
        'schema.json': '{"required": ["title"]}',
        'shared/b.md': 'Shared.\n',
        'docs/a.md': '# A\n\n::include[../shared/b.md]\n',
        'fr/docs/a.overlay.md': '::hide{target="#gone"}\n'
      },
      {sections: {pageSchema: 'schema.json'}, overlay: {directory: 'fr'}}
    )
    const {output} = await new Project(folder.path('docs')).run(`node "${tool('remark-cli/cli.js')}" .`)
    expect(output.match(/\S+(?= +remark-quilt$)/gm).sort(), output).toEqual([
      'overlay-orphaned',
      'page-schema'
    ])
  })

  test('reads UTF-16, and leaves a file in a legacy code page alone', async () => {
    const files = {
      'a.md': Buffer.from('\uFEFF+ Café\n', 'utf16le'),
      'b.md': Buffer.from('+ Café\n', 'latin1')
    }
    const {folder, remark} = site('encodings', files)
    expect((await remark('--use remark-quilt/lint --output')).output).toContain('legacy code page')
    expect(folder.read('a.md')).toBe('* Café\n')
    expect(readFileSync(folder.path('b.md'))).toEqual(files['b.md'])
  })

  test('`--output` keeps markers and overlays, and a second run changes nothing', async () => {
    const untidy = everyMarker.replace('* one\n* two', '+ one\n+ two').replace('Left.\n\n|||\n', 'Left.\n|||')
    const {folder, remark} = site(
      'tidy',
      {...everyPlugin('md'), ...partial, 'a.md': untidy},
      {overlay: {directory: 'overlays'}}
    )
    const read = () =>
      ['a.md', 'every-md.md', 'overlays/_every/partial.overlay.md'].map((name) => folder.read(name))
    expect(await remark('--output --frail --quiet')).toEqual({status: 0, output: ''})
    const first = read()
    expect(first[0]).toBe(everyMarker)
    expect(first[1]).toContain('::include{file="./_every/partial.md#part"}')
    expect(first[1]).not.toMatch(/chapeau|Go with/)
    expect(await remark('--output --frail --quiet')).toEqual({status: 0, output: ''})
    expect(read()).toEqual(first)
  })
})

test('MDX runs every plugin', async () => {
  const url = (name) => JSON.stringify(pathToFileURL(tool(name)))
  project.write(everyPlugin('mdx'), 'mdx')
  project.write({
    'mdx/render.js': `
      import {readFileSync} from 'node:fs'
      import {evaluate} from ${url('@mdx-js/mdx/index.js')}
      import runtime from ${url('react/jsx-runtime.js')}
      import server from ${url('react-dom/server.node.js')}
      import remarkQuilt from 'remark-quilt'

      const file = {cwd: 'mdx', path: 'every-mdx.mdx', value: readFileSync('mdx/every-mdx.mdx')}
      const remarkPlugins = [[remarkQuilt, {overlay: {directory: 'overlays'}}]]
      const {default: Content} = await evaluate(file, {...runtime, remarkPlugins})
      console.log(server.renderToStaticMarkup(runtime.jsx(Content, {})))`.replace(
      "'mdx'",
      JSON.stringify(project.path('mdx'))
    )
  })
  expectEveryPlugin(query(await project.succeed('node mdx/render.js')))
})

test('a bundle with no Node shims runs in Chromium', async () => {
  const {warnings} = await build({
    absWorkingDir: project.folder,
    entryPoints: ['browser/main.js'],
    outdir: 'browser/out',
    bundle: true,
    format: 'esm',
    platform: 'browser',
    logLevel: 'silent'
  })
  expect(warnings).toEqual([])
  const {tab, errors} = await openTab()
  await tab.goto(await serveFolder(project.path('browser')))
  const call = (name, ...input) => tab.evaluate(([name, input]) => window.demo[name](...input), [name, input])
  expect(errors).toEqual([])
  expect(await tab.evaluate('[typeof process, typeof Buffer, typeof require].join()')).toBe(
    'undefined,undefined,undefined'
  )

  project.write(everyPlugin('md'), 'browser/site')
  expectEveryPlugin(query(await call('show', 'every-md.md')))
  await expectSideBySide(tab, '#columns > [data-part]')
  expectDialects(
    query(await call('render', dialects.keyed, dialects.options)),
    query(await call('render', dialects.multidoc, dialects.options))
  )

  expect(await call('check')).toEqual(['page-schema', 'section-schema', 'file-missing'])
  expect(await call('read')).toEqual({
    sections: [['A', 'B']],
    blocks: ['a.png'],
    segments: {a: {n: 1}},
    blockdown: ['js'],
    multidoc: [{x: true}],
    keyed: '<b>Hi</b>',
    json: {a: {b: 1}}
  })
  expect(await call('overlay')).toEqual({applied: '# Neu\n\nZwei.\n\nThree.\n', conflicts: ['stale']})
  expect(await call('patch')).toEqual({status: 'applied', attrs: {n: 2}})
})
