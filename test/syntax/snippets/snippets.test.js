import {rmSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import remarkQuilt from 'remark-quilt'
import remarkImports from 'remark-quilt/imports'
import remarkSnippets from 'remark-quilt/snippets'
import {describe, expect, test} from 'vitest'
import {z} from 'zod'
import {withFiles} from '../../support/files.js'
import {site} from '../../support/import-site.js'
import {htmlProcessor, run, sketch, toHtml} from '../../support/pipeline.js'

const meta = (yaml) => `--- meta\n${yaml}\n---\n`
const library = {
  'lib/a.md': `# L\n## Bread\n${meta('uuid: bread\ntags: dry, warm')}![](b.png)\n\n#### Crust\nSteam.\n\n## Jam\n${meta('uuid: 007\ntags: [warm]\nowner: Kitchen')}Boil.\n`
}
const snippets = (options) => [[remarkSnippets, {files: ['**/*.md'], errors: 'report', ...options}]]
const page = (text, options, files = library) => site(text, files, snippets(options))

describe('snippets', () => {
  test('leave out their heading, sit under the heading above, and keep their meaning', () => {
    const {html, messages, data, cwd} = page('## Menu\n@[snippet](bread)\n@[Snippet]( 7 ) \n')
    expect([html, messages]).toEqual([
      '<h2>Menu</h2><p><img src="lib/b.png" alt=""></p><h3>Crust</h3><p>Steam.</p><p>Boil.</p>',
      []
    ])
    expect(data.dependencies).toEqual([path.join(cwd, 'lib/a.md')])
  })

  test('may keep it, and are siblings', () => {
    expect(
      page('# M\n@[snippet](bread)\n@[snippet](007)', {heading: 'keep'})
        .html.match(/<h\d>\w+/g)
        .join('')
    ).toBe('<h1>M<h2>Bread<h3>Crust<h2>Jam')
  })

  test('stop at depth 6, with a warning', () => {
    expect(page('###### M\n@[snippet](7)', {heading: 'keep'})).toMatchObject({
      html: '<h6>M</h6><h6>Jam</h6><p>Boil.</p>',
      messages: ['2:1 warning heading-depth']
    })
  })

  test('work within a file, without `files`', () => {
    expect(page(`# A\n${meta('uuid: a')}x\n# B\n> @[snippet](a)`, {files: undefined}).html).toBe(
      '<h1>A</h1><p>x</p><h1>B</h1><blockquote><p>x</p></blockquote>'
    )
  })

  test('an unknown id names the likely one, and files that could not be read', () => {
    const {messages, reasons, html} = page(
      '@[snippet](braed)',
      {},
      {...library, 'bad.md': `# B\n${meta('uuid: [')}`}
    )
    expect([messages, html]).toEqual([['1:1 error unknown-snippet'], '<p>@[snippet](braed)</p>'])
    expect(reasons[0]).toMatch(/did you mean `bread`\? In `bad.md:3/)
  })

  test('a cycle is an error', () => {
    expect(page(`# A\n${meta('uuid: a')}@[snippet](a)`).reasons).toEqual([
      expect.stringContaining('page.md#a → page.md#a')
    ])
  })

  test('a reference is a link with the section’s title', () => {
    expect(
      page(`@[reference](7)\n@[reference](own)\n@[snippet](bread)\n# *Crust*\n${meta('uuid: own')}`).html
    ).toMatch(/^<p><a href=".\/lib\/a.md#jam">Jam<\/a><\/p><p><a href="#crust-1">Crust<\/a>/)
  })

  test.each([
    '@[snippet](7) later',
    'See @[snippet](7)',
    '@[other](7)',
    '\\@[snippet](7)',
    '`@[snippet](7)`',
    '# A\n\n---\n\nb\n\n---',
    '# A\n---\nprose\n---'
  ])('%j is ordinary Markdown, also after formatting', (text) => {
    const {tree, messages, markdown} = page(text)
    expect([tree, messages]).toEqual([run([], text).tree, []])
    expect(page(markdown).html).toBe(toHtml([], text))
  })

  test('and includes work inside each other, in either order, each with its own `errors`', () => {
    const files = {
      'd/a.md': '@[snippet](s)',
      'lib/s.md': `# S\n${meta('uuid: s')}::include[b.md#u]`,
      'lib/b.md': `# B\n${meta('uuid: u')}![](i.png)`
    }
    for (const plugins of [
      [remarkImports, ...snippets()],
      [...snippets(), remarkImports]
    ]) {
      expect(site('## P\n::include[d/a.md]', files, plugins).html).toBe(
        '<h2>P</h2><h3>B</h3><p><img src="lib/i.png" alt=""></p>'
      )
      expect(site('@[snippet](gone)', files, plugins).thrown).toBeUndefined()
      expect(site('::include[gone.md]', files, plugins).thrown.ruleId).toBe('file-missing')
    }
    expect(site('::include[lib/b.md#u]', files, [remarkImports]).html).toBe(
      '<h1>B</h1><p><img src="lib/i.png" alt=""></p>'
    )
  })
})

describe('meta blocks', () => {
  test('are not rendered, but stay in Markdown', () => {
    const text = '# A\n---\nowner: me\n---\n\ntext\n\n----- meta\nuuid: a # why\n-----\n'
    expect(page(`${text}\n@[snippet](7)`)).toMatchObject({
      html: '<h1>A</h1><p>text</p><p>Boil.</p>',
      markdown: `${text}\nBoil.\n`
    })
  })

  test('where sections are on, a bare block needs a uuid', () => {
    const processor = htmlProcessor([remarkQuilt])
    expect(sketch(processor.parse('# A\n---\nuuid: a\n---\n# B\n---\nlayout: b\n---\n'))).toBe(
      'heading metaBlock heading section()'
    )
  })

  test.each([
    [`# A\n${meta('a: [1')}`, '3:6 error yaml-syntax'],
    ['# A\n--- meta\nuuid: a\n', '2:1 warning meta-unclosed'],
    [meta('uuid: a'), '2:1 warning meta-uuid'],
    [`# A\n${meta('uuid: [a]')}`, '3:1 warning meta-uuid'],
    [`# A\n${meta('uuid: a')}# B\n${meta('uuid: a')}`, '7:1 warning repeated-uuid'],
    [`# A\n${meta('uuid: bread')}`, '3:1 warning repeated-uuid']
  ])('%j gets a message', (text, message) => {
    expect(page(text).messages).toEqual([message])
  })

  test('a marker warns if its uuid is in two files, and takes the first', () => {
    const {messages, html} = page('@[snippet](7)', {}, {...library, 'z.md': `# Z\n${meta('uuid: 7')}Other`})
    expect([messages, html]).toEqual([['1:1 warning repeated-uuid'], '<p>Boil.</p>'])
  })

  test('a schema checks them, imported ones too, and its defaults reach the index', () => {
    const metaSchema = z.object({uuid: z.string(), tags: z.string().default('new')})
    const {messages, reasons, data} = page(
      `# A\n${meta('uuid: a')}# B\n${meta('uuid: b\ntags: 1')}@[snippet](7)`,
      {metaSchema}
    )
    expect(messages).toEqual(['8:1 error meta-schema', '10:1 error meta-schema', '10:1 error meta-schema'])
    expect(reasons[1]).toMatch(/^In lib\/a.md:14:1/)
    expect(data.snippets.tags.new).toMatchObject([{title: 'A'}])
  })
})

describe('the index', () => {
  test('is on the file’s data, by uuid and by tag', () => {
    const {data} = page(`# Own\n${meta('uuid: __proto__\ntags: warm')}`)
    const {uuid, tags} = JSON.parse(JSON.stringify(data)).snippets
    expect(Object.keys(uuid)).toEqual(['7', '__proto__', 'bread'])
    expect(tags.warm.map(({title}) => title)).toEqual(['Own', 'Bread', 'Jam'])
    expect(tags.dry).toEqual([
      {
        file: 'lib/a.md',
        line: 3,
        title: 'Bread',
        anchor: 'bread',
        depth: 2,
        attributes: {uuid: 'bread', tags: 'dry, warm'}
      }
    ])
  })

  test('takes other keys through handlers', () => {
    const {data} = page('@[snippet](7)', {
      metaHandlers: {owner: (name, {title}) => [name.toLowerCase(), title]}
    })
    expect(Object.keys(data.snippets.owner)).toEqual(['kitchen', 'Jam'])
    expect(page('@[snippet](7)', {metaHandlers: {owner: (name) => name.nope()}}).reasons[0]).toContain(
      'lib/a.md:13'
    )
  })

  test('serves custom markers, which give Markdown or nodes', async () => {
    const markers = {
      Tagged: async (tag, {index}) =>
        index.tags[tag].map(({attributes}) => `- @[reference](${attributes.uuid})`).join('\n'),
      rule: () => ({type: 'thematicBreak'})
    }
    const file = await htmlProcessor(snippets({markers})).process({
      cwd: withFiles(library),
      value: '@[tagged](warm)\n@[rule]()\n@[tagged](none)'
    })
    expect(String(file).replaceAll('\n', '')).toBe(
      '<ul><li><a href="./lib/a.md#bread">Bread</a></li><li><a href="./lib/a.md#jam">Jam</a></li></ul><hr><p>@[tagged](none)</p>'
    )
    expect(file.messages.map(({ruleId}) => ruleId)).toEqual(['snippet-handler'])
  })

  test('is built once for a site, even with a processor for each page, and only if a page needs it', async () => {
    const reads = []
    const load = async (name) => {
      reads.push(name)
      return {...library, 'b.md': '# B'}[name.slice('/site/'.length)]
    }
    const build = (value, name) =>
      htmlProcessor(snippets({load, files: ['lib/a.md', 'b.md']})).process({cwd: '/site', path: name, value})
    expect((await build('# Plain', 'plain.md')).data.quilt.snippets).toBeUndefined()
    expect(reads).toEqual([])
    const pages = await Promise.all([1, 2, 3].map((n) => build('@[snippet](7)', `${n}.md`)))
    expect(pages.map(String)).toEqual(Array(3).fill('<p>Boil.</p>'))
    expect(reads.filter((name) => name === '/site/b.md')).toHaveLength(1)
  })

  test('notices files that change, appear and go', () => {
    const cwd = withFiles({'a.md': `# A\n${meta('uuid: a')}one`})
    const processor = htmlProcessor(snippets())
    let count = 0
    const build = () => String(processor.processSync({cwd, path: `${count++}.md`, value: '@[snippet](a)'}))
    expect(build()).toBe('<p>one</p>')
    writeFileSync(path.join(cwd, 'a.md'), `# A\n${meta('uuid: a')}two`)
    expect(build()).toBe('<p>two</p>')
    rmSync(path.join(cwd, 'a.md'))
    writeFileSync(path.join(cwd, 'b.md'), `# B\n${meta('uuid: a')}three`)
    expect(build()).toBe('<p>three</p>')
  })

  test('keeps to `root`, and with `load` says that globs cannot work', () => {
    expect(
      page('@[snippet](7)', {root: 'docs', files: '../lib/*.md'}, {...library, 'docs/x.md': ''}).reasons[0]
    ).toContain('outside `root`')
    expect(page('@[snippet](7)', {load: () => undefined}).reasons[0]).toContain('must name each file')
  })
})
