// The Astro integration with a stand-in for Astro and the real Sätteri. Real builds are in test/hosts.
import {execFileSync} from 'node:child_process'
import {pathToFileURL} from 'node:url'
import astro from 'remark-quilt/astro'
import {quiltLoader} from 'remark-quilt/starlight'
import {markdownToHtml, mdxToJs} from 'satteri'
import {describe, expect, test, vi} from 'vitest'
import {withFiles} from '../../support/files.js'
import {htmlProcessor} from '../../support/pipeline.js'
import {poFile} from '../../support/po.js'

/** A processor as Astro's. Each result also has the text that the processor was given. */
function satteri(features = {}, name = 'satteri') {
  const options = {mdastPlugins: [], features}
  return {
    name,
    options,
    createRenderer: async () => ({
      render: async (text, {frontmatter}) => ({
        text,
        frontmatter,
        html: (await markdownToHtml(text, options)).html
      })
    }),
    createMdxRenderer: async () => ({
      process: async (text) => ({text, code: (await mdxToJs(text, options)).code})
    })
  }
}

async function setUp({processor, options, files, cwd = withFiles(files), config: more} = {}) {
  const root = pathToFileURL(`${cwd}/`)
  const config = {
    root,
    srcDir: new URL('src/', root),
    cacheDir: new URL('cache/', root),
    markdown: {processor},
    ...more
  }
  const setup = {
    config,
    command: 'build',
    logger: {warn: vi.fn(), error: vi.fn()},
    updateConfig: vi.fn(),
    injectScript: vi.fn()
  }
  const {hooks} = astro(options)
  await hooks['astro:config:setup'](setup)
  await hooks['astro:config:done']({config})
  return {
    ...setup,
    ...Object.assign({}, ...setup.updateConfig.mock.calls.flat()),
    hooks,
    md: async (text, frontmatter = {}) =>
      (await processor.createRenderer({})).render(text, {frontmatter, fileURL: new URL('a.md', root)}),
    mdx: async (text) => (await processor.createMdxRenderer({}, {})).process(text, `${cwd}/a.mdx`, {})
  }
}

test('refuses a bad option at once', () => {
  expect(() => astro({section: false})).toThrow('did you mean `sections`')
  expect(() => astro({styles: 'no'})).toThrow('`styles`')
})

test('adds the stylesheet unless `styles` is off', async () => {
  expect((await setUp()).injectScript).toHaveBeenCalledWith(
    'page-ssr',
    expect.stringContaining('layouts.css')
  )
  expect((await setUp({options: {styles: false}})).injectScript).not.toHaveBeenCalled()
})

test('says when MDX has settings of its own', async () => {
  const {vite, logger} = await setUp()
  for (const id of ['/a.js', '/a.mdx', '/b.mdx']) vite.plugins[0].transform.handler('', id)
  expect(logger.warn.mock.calls).toEqual([[expect.stringContaining('`/a.mdx`')]])
})

test('names a section that Astro takes for a page’s front matter', async () => {
  const cwd = withFiles()
  const {markdown, logger} = await setUp({cwd})
  const data = {astro: {frontmatter: {layout: 'two-column'}}}
  await htmlProcessor(markdown.remarkPlugins).process({path: `${cwd}/src/pages/a.md`, value: 'Text', data})
  expect(logger.warn.mock.calls).toEqual([[expect.stringMatching(/^src\/pages\/a\.md:1:1 .*two-column/)]])
})

test.each([
  ['Astro 5', () => undefined],
  ['Sätteri', satteri]
])(
  'renews the cache of %s when an option changes, and always when a function supplies text',
  async (_, make) => {
    const cwd = withFiles()
    async function key(options) {
      const {markdown, config} = await setUp({cwd, options, processor: make()})
      return JSON.stringify([markdown, config.markdown])
    }
    const load = () => ''
    expect(await key({root: 'a'})).toBe(await key({root: 'a'}))
    expect(await key({root: 'a'})).not.toBe(await key({root: 'b'}))
    expect(await key({imports: {load}})).not.toBe(await key({imports: {load}}))
  }
)

test('asks again when the dev server skips the refresh for a changed partial', async () => {
  const cwd = withFiles({'b.md': 'B\n'})
  const {hooks, md, config} = await setUp({cwd, processor: satteri()})
  let listener
  const watcher = {
    on: (_, given) => {
      listener = given
    },
    add() {}
  }
  const refreshContent = vi.fn(async () => JSON.stringify(config.markdown)).mockResolvedValueOnce()
  hooks['astro:server:setup']({server: {watcher}, refreshContent})
  await md('::include[./b.md]')
  await listener('change', `${cwd}/b.md`)
  expect(refreshContent).toHaveBeenCalledTimes(2)
})

describe('the site’s own processor', () => {
  const overlay = {directory: 'fr'}
  const french = {'fr/a.po': poFile(['The "way" down', 'La descente'])}

  test('gets a page without markers untouched, with its front matter expanded', async () => {
    const {md, mdx} = await setUp({
      processor: satteri(),
      options: {overlay},
      files: {'t.txt': 'Tea\n', 'fr/.keep': ''}
    })
    const text = '\r\n+ a_b_ $x\\,y$ [[wiki]]\r\n\r\n---\r\n'
    const page = await md(text, {title: '${import-first-line:./t.txt}'})
    expect(page.text).toBe(text)
    expect(page.frontmatter).toEqual({
      title: 'Tea',
      quilt: {matter: {title: 'Tea'}, regions: [], conflicts: []}
    })
    expect((await mdx('# {1 + 1}\n')).text).toBe('# {1 + 1}\n')
  })

  test.each([
    ['title: Tea', {title: 'Tea'}],
    ['day: 2020-01-02\ntags: [a]', {day: new Date('2020-01-02'), tags: ['a']}],
    ['title: ${import-first-line:./t.txt}', {title: '${import-first-line:./t.txt}'}],
    ['\n# A heading\n', {}],
    ['title: Tea\n...\nText', {title: 'Tea'}],
    ['title: Tea\n\n## A heading\n', {title: 'Tea'}],
    ['\nNote: this is prose.\n', {Note: 'this is prose.'}],
    ['title: "\\x24{import-first-line:./t.txt}"', {title: '${import-first-line:./t.txt}'}],
    ['layout: two-column', {layout: 'two-column'}],
    ['layout: ../Page.astro', {layout: '../Page.astro'}]
  ])(
    'does the same for the front matter %j whether or not an option makes the suite run',
    async (yaml, matter) => {
      async function outcome(options, above, ending) {
        const written = `${above}---\n${yaml}\n---\n\nText.\n`.replaceAll('\n', ending)
        const files = {'a.md': written, 't.txt': 'Tea\n'}
        const {md, logger} = await setUp({processor: satteri(), options, files})
        return {page: await md('Text.', structuredClone(matter)), warnings: logger.warn.mock.calls}
      }
      for (const above of ['', '\n', '\uFEFF'])
        for (const ending of ['\n', '\r\n'])
          expect(await outcome({}, above, ending)).toEqual(await outcome({sections: {}}, above, ending))
    }
  )

  test('lets a build pass once the faulty marker is gone from a page', async () => {
    const {md, hooks} = await setUp({processor: satteri()})
    await expect(md('::include[./missing.md]')).rejects.toThrow('missing.md')
    expect(hooks['astro:build:done']).toThrow('missing.md')
    await md('Text.')
    expect(hooks['astro:build:done']).not.toThrow()
  })

  test('gets its pages before the suite is loaded, until one has a marker', () => {
    const script = `
      import {Session} from 'node:inspector'
      import astro from '${new URL('../../../dist/plugins/hosts/astro.js', import.meta.url)}'
      const session = new Session()
      let size = 0
      session.connect()
      session.on('Debugger.scriptParsed', ({params}) => params.url.startsWith('file:') && (size += params.length))
      session.post('Debugger.enable')
      const root = new URL('${pathToFileURL(withFiles())}/')
      const processor = {name: 'other', createRenderer: async () => ({render: async (text) => text})}
      const config = {root, srcDir: root, cacheDir: root, markdown: {processor}}
      const {hooks} = astro()
      await hooks['astro:config:setup']({config, updateConfig() {}, injectScript() {}})
      await hooks['astro:config:done']({config})
      const {render} = await processor.createRenderer({})
      await render('# Tea', {frontmatter: {title: 'Tea'}})
      const plain = size
      await render('A\\n\\n|||\\n\\nB')
      console.log(plain / size)`
    const share = Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script]))
    expect(share).toBeGreaterThan(0)
    expect(share).toBeLessThan(0.1)
  })

  test('wraps the text of a page without markers if `wrapOrphans` asks for that', async () => {
    const {md} = await setUp({processor: satteri(), options: {commentBlocks: {wrapOrphans: true}}})
    expect((await md('Text.')).html).toMatch(/^<div data-block[^>]*>\n<p>Text\.<\/p>\n<\/div>/)
  })

  test('checks the front matter of a page without markers', async () => {
    const {md} = await setUp({processor: satteri(), options: {sections: {pageSchema: {required: ['title']}}}})
    await expect(md('Text.')).rejects.toThrow(/^a\.md:1:1 {2}error .*`title`.*page-schema$/)
  })

  test('gets a page without markers changed if an option asks for that', async () => {
    const {md} = await setUp({processor: satteri(), options: {sections: {implicit: true}}})
    expect((await md('Text.')).html).toBe('<section data-layout="single">\n<p>Text.</p>\n</section>\n')
  })

  test('keeps its own syntax on a page with markers, and in partials', async () => {
    const files = {'b.md': '$a\\,b_c$ and [[Wiki]]\n'}
    const {md} = await setUp({
      processor: satteri({math: true, wikilinks: true, smartPunctuation: true}),
      files
    })
    const {html} = await md('±a\nOne -- two\n\n::include[./b.md]\n±a\n')
    expect(html).toMatch(
      /^<div data-segment="a">\n<p>One – two<\/p>\n<p><code class="[^"]*math[^"]*">a\\,b_c<\/code> and <a href="Wiki">/
    )
  })

  test('gets attributes that cannot leave their tag', async () => {
    const {md} = await setUp({processor: satteri()})
    const {html} = await md('\n---\nlayout: single\nsubTitle: "a\\n\\n\\"><b>"\n---\n\nText.\n')
    expect(html).toBe(
      '<section data-layout="single" data-sub-title="a&#10;&#10;&#34;&#62;&#60;b&#62;">\n<p>Text.</p>\n</section>\n'
    )
  })

  test('gives a translated heading the id of its source', async () => {
    const {md, mdx} = await setUp({processor: satteri(), options: {overlay}, files: french})
    expect((await md('## The "way" down\n')).html).toBe('<h2 id="the-way-down">La descente</h2>\n')
    const {code} = await mdx('## The "way" down\n')
    expect(code).toMatch(/id: "the-way-down",\s+children: "La descente"/)
  })

  test('may be any processor, where that id is an anchor', async () => {
    const {md} = await setUp({processor: satteri({}, 'other'), options: {overlay}, files: french})
    expect((await md('## The "way" down\n')).html).toBe('<h2><a id="the-way-down"></a>La descente</h2>\n')
  })

  test('gets the imports of MDX outside of regions', async () => {
    const {mdx} = await setUp({processor: satteri()})
    const {code} = await mdx('\n---\nlayout: single\n---\n\nimport A from "./a.js"\n\n<A />\n')
    expect(code).toMatch(/^import A from/m)
    expect(code).toContain('"data-layout": "single"')
  })

  test('may read formulas and heading attributes in MDX', async () => {
    const {mdx} = await setUp({processor: satteri({math: true, headingAttributes: true})})
    const {text, code} = await mdx('## A {#b .c}\n\n±a\n$x^{a b} < 1$\n±a\n')
    expect(text).toContain('$x^{a b} < 1$')
    expect(code).toContain('id: "b"')
  })

  test('gets a page whose only markers are in code untouched, even if remark cannot read it', async () => {
    const process = async (text) => text
    const {mdx} = await setUp({processor: {...satteri(), createMdxRenderer: async () => ({process})}})
    const text = 'export const a: number = 1\n\n```md\n±a\n|||\n±a\n```\n'
    expect(await mdx(text)).toBe(text)
    await expect(mdx(`${text}\n±b\nText.\n±b\n`)).rejects.toThrow('acorn')
  })

  test('is not wrapped twice when the dev server restarts', async () => {
    const processor = satteri()
    const cwd = withFiles({'b.md': '\\::include[./b.md]\n\n±open\n'})
    const first = await setUp({processor, cwd})
    const {md, logger} = await setUp({processor, cwd})
    await md('::include[./b.md]')
    expect(processor.options.mdastPlugins).toHaveLength(1)
    expect([first.logger.warn.mock.calls.length, logger.warn.mock.calls.length]).toEqual([0, 1])
  })
})

describe('locales', () => {
  const config = {
    integrations: [{name: '@astrojs/starlight'}],
    i18n: {defaultLocale: 'en', locales: ['en', 'fr']}
  }

  test.each([
    ['a fixed folder in Starlight', 'i18n/fr', config, 'changes the pages of every locale'],
    ['`[locale]` without the loader', 'i18n/[locale]', config, 'quiltLoader(docsLoader())'],
    ['`[locale]` without locales', 'i18n/[locale]', {}, 'a site without locales']
  ])('warns of %s', async (_, directory, config, words) => {
    const {hooks, logger} = await setUp({options: {overlay: {directory}}, config})
    hooks['astro:build:done']()
    expect(logger.warn.mock.calls).toEqual([[expect.stringContaining(words)]])
  })

  test('the loader needs a loader and the integration', async () => {
    expect(() => quiltLoader(() => {})).toThrow('quiltLoader(docsLoader())')
    const loader = quiltLoader({name: 'docs', load: async () => {}})
    await expect(loader.load({config: {integrations: []}})).rejects.toThrow('`remark-quilt/astro`')
  })
})
