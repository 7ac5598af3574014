import {symlinkSync, writeFileSync} from 'node:fs'
import path from 'node:path'
import {compile} from '@mdx-js/mdx'
import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import remarkOverlay, {diffMarkdown} from 'remark-quilt/overlay'
import {builtInPageParserSchemas} from 'remark-quilt/schemas'
import {visit} from 'unist-util-visit'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {htmlProcessor, remark, run, sketch, toHtml} from '../support/pipeline.js'

const base =
  '---\ntitle: Tea\ndate: 2026-01-02\n---\n\n# Making tea\n\nBoil "fresh" water -- always.\n\nKeep this.\n\n- Pour\n- Wait\n'
const french = base
  .replace('Tea', 'Thé')
  .replace('Making tea', 'Faire du thé')
  .replace(/Boil.*/, 'Faites bouillir.')
  .replace('Wait', 'Attendre')
const overlay = diffMarkdown(base, french)
const html =
  '<h1 id="making-tea">Faire du thé</h1><p>Faites bouillir.</p><p>Keep this.</p><ul><li>Pour</li><li>Attendre</li></ul>'
const changed = base.replace('always', 'never')
const using = (options) => [remarkOverlay, {overlays: overlay, ...options}]

describe('overlays', () => {
  test('changes the tree and the front matter, in a synchronous run', () => {
    expect(toHtml([using()], base)).toBe(html)
    expect(run([using()], base).data).toMatchObject({matter: {title: 'Thé'}, conflicts: []})
  })

  test('takes paths, text and functions, and stacks them in order', async () => {
    const cwd = withFiles({'fr.json': JSON.stringify(overlay)})
    const customer = async (file) => file.stem === 'a' && ':::insert{into="#making-tea"}\nPour Acme.\n:::\n'
    const file = await htmlProcessor([[remarkOverlay, {overlays: ['fr.json', customer]}]]).process({
      cwd,
      path: 'a.md',
      value: base
    })
    expect(String(file).replaceAll('\n', '')).toBe(`${html}<p>Pour Acme.</p>`)
    expect(file.data.quilt.dependencies).toEqual([path.join(cwd, 'fr.json')])
  })

  test('works on a tree that is run without its file', () => {
    const processor = remark([using()])
    expect(sketch(processor.runSync(processor.parse(base)))).toContain('Faites bouillir.')
    expect(() => processor.runSync(remark([]).parse(base))).toThrow('without its text')
  })

  test.each([
    ['gone.json', 'file-missing', 'gone.json'],
    ['cut.json', 'overlay-damaged', 'cut.json'],
    ['later.json', 'overlay-version', 'version 3']
  ])('refuses %s by name', (name, ruleId, words) => {
    const cwd = withFiles({
      'cut.json': JSON.stringify(overlay).slice(0, 90),
      'later.json': JSON.stringify({...overlay, metadata: {overlayVersion: 3}})
    })
    expect(run([using({overlays: name})], {cwd, value: base}).thrown).toMatchObject({
      ruleId,
      reason: expect.stringContaining(words)
    })
  })

  test('throws at once for a bad option', () => {
    expect(() => remark([using({onConflict: 'ours'})]).freeze()).toThrow('`base` or `local` or `fail`')
    expect(() => remark([using({overlays: 1})]).freeze()).toThrow('a patch, a path')
  })
})

describe('directory', () => {
  const page = (cwd, name = 'docs/guide/a.md') => ({cwd, path: name, value: base})
  const plugins = [[remarkOverlay, {root: 'docs', directory: 'fr'}]]

  test('mirrors root, and depends on the files that it looked for', () => {
    const cwd = withFiles({'fr/guide/a.overlay.json': JSON.stringify(overlay)})
    expect(toHtml(plugins, page(cwd))).toBe(html)
    expect(run(plugins, page(cwd, 'docs/b.md'))).toMatchObject({
      messages: [],
      data: {
        dependencies: [
          path.join(cwd, 'fr/b.po'),
          path.join(cwd, 'fr/b.overlay.json'),
          path.join(cwd, 'fr/b.overlay.md')
        ]
      }
    })
  })

  test('reads through `load`, up to `maxFileSize`', async () => {
    const load = async (file) => (file === '/site/fr/a.overlay.json' ? JSON.stringify(overlay) : undefined)
    const build = (options) =>
      htmlProcessor([[remarkOverlay, {directory: 'fr', load, ...options}]]).process(page('/site', 'a.md'))
    expect(String(await build())).toContain('Faites bouillir.')
    await expect(build({maxFileSize: 10})).rejects.toMatchObject({ruleId: 'file-too-large'})
  })

  test('reads an overlay again once it has changed', () => {
    const cwd = withFiles({'fr/guide/a.overlay.md': '::set{title="Un"}'})
    const processor = htmlProcessor(plugins)
    expect(processor.processSync(page(cwd)).data.quilt.matter.title).toBe('Un')
    writeFileSync(path.join(cwd, 'fr/guide/a.overlay.md'), '::set{title="Deux"}')
    expect(processor.processSync(page(cwd)).data.quilt.matter.title).toBe('Deux')
  })

  test('says so when it cannot look, and follows no link out', () => {
    const cwd = withFiles({'other/a.json': JSON.stringify(overlay), 'fr/guide/keep': ''})
    expect(run(plugins, page(cwd, 'elsewhere.md')).file.messages[0].reason).toContain('outside `root`')
    expect(run([[remarkOverlay, {directory: 'rf'}]], page(cwd)).file.messages[0].reason).toContain('`rf`')
    symlinkSync(path.join(cwd, 'other/a.json'), path.join(cwd, 'fr/guide/a.overlay.json'))
    expect(run(plugins, page(cwd)).thrown.ruleId).toBe('file-outside-root')
  })
})

describe('conflicts', () => {
  test('fail by default, as positioned messages and data', () => {
    const {thrown, messages, data} = run([using()], changed)
    expect(thrown.source).toBe('remark-quilt')
    expect(messages).toEqual(['8:1 error overlay-stale'])
    expect(data.conflicts).toMatchObject([
      {kind: 'stale', now: 'Boil "fresh" water -- never.', local: 'Faites bouillir.'}
    ])
    expect(run([using({errors: 'report'})], changed).thrown).toBeUndefined()
  })

  test('show the source with `base`, and the marked edit with `local`', () => {
    expect(run([using({onConflict: 'base'})], changed).messages).toEqual(['8:1 warning overlay-stale'])
    expect(toHtml([using({onConflict: 'base'})], changed)).toContain(
      '<p>Boil "fresh" water -- never.</p><p>Keep'
    )
    const marked = toHtml([using({onConflict: 'local'})], changed.replace('Wait', 'Wait a bit'))
    expect(marked).toBe(
      html.replace('<p>Faites', '<p data-stale="">Faites').replace('<li>Att', '<li data-stale="">Att')
    )
  })

  test('of a second overlay are placed in the source', () => {
    const second = diffMarkdown(
      french.replace('Keep this.', 'Keep that.'),
      french.replace('Keep this.', 'Acme.')
    )
    const first = diffMarkdown(base, french.replace('# Faire', 'Note.\n\n# Faire'))
    expect(run([using({overlays: [first, second]})], base).messages).toEqual(['10:1 error overlay-stale'])
  })
})

describe('positions', () => {
  test('are true on untouched nodes, and absent on the overlay’s', () => {
    const edited = french.replace('Keep this.\n\n', '').replace('# Faire', 'Keep this.\n\nNew.\n\n# Faire')
    const {tree} = run([using({overlays: diffMarkdown(base, edited)})], base)
    const texts = []
    visit(
      tree,
      'text',
      ({value, position}) =>
        void texts.push([value, position && base.slice(position.start.offset, position.end.offset)])
    )
    expect(texts).toEqual([
      ['Keep this.', 'Keep this.'],
      ['New.', undefined],
      ['Faire du thé', undefined],
      ['Faites bouillir.', undefined],
      ['Pour', 'Pour'],
      ['Attendre', undefined]
    ])
  })
})

describe('whatever ran before', () => {
  const before = (change) => () => (tree, file) => void change(tree, file)

  test('curly quotes', () => {
    const curly = before((tree) =>
      visit(
        tree,
        'text',
        (node) =>
          void Object.assign(node, {value: node.value.replace(/"(.*)"/, '“$1”').replace('this', 'THIS')})
      )
    )
    expect(toHtml([curly, using()], base)).toBe(html.replace('this', 'THIS'))
  })

  test('nodes that were removed, added and wrapped', () => {
    const rearrange = before((tree) => {
      const [, heading, boil, , list] = tree.children
      tree.children = [heading, {type: 'thematicBreak'}, {type: 'blockquote', children: [boil, list]}]
    })
    const {tree, data, messages} = run([rearrange, using()], base)
    expect(sketch(tree)).toBe(
      'heading thematicBreak blockquote("Faites bouillir." list(listItem("Pour") listItem("Attendre")))'
    )
    expect([data.matter.title, messages]).toEqual(['Thé', []])
  })

  test.each([
    ['removed', base.replace(/^---[\s\S]*?---\s+/, '')],
    ['blanked', base.replace(/^---[\s\S]*?---/, (matter) => matter.replace(/./g, ' '))]
  ])('front matter that Astro %s', (_, value) => {
    const frontmatter = {title: 'Tea', date: new Date('2026-01-02')}
    const overlays = diffMarkdown(base, french.replace('2026-01-02', '2026-03-04\nlang: fr'))
    const {messages, tree} = run([using({overlays})], {value, data: {astro: {frontmatter}}})
    expect([messages, frontmatter]).toEqual([[], {title: 'Thé', date: '2026-03-04', lang: 'fr'}])
    expect(sketch(tree)).toMatch(/^heading "Faites bouillir."/)
    expect(run([using()], {value, data: {astro: {frontmatter: {title: 'Coffee'}}}}).messages).toEqual([
      '1:1 error overlay-stale'
    ])
    expect(run([using()], value).messages).toEqual(['1:1 warning overlay-no-front-matter'])
  })

  test('Docusaurus’s own spelling, in a Markdown page read as MDX', () => {
    const source =
      '---\ntitle: A\n---\n\n# One {#one}\n\n:::note Mind\nHot.\n:::\n\n<div>\n\nInside.\n\n</div>\n'
    const edited = source
      .replace('A', 'B')
      .replace('One', 'Un')
      .replace('Mind\nHot', 'Gare\nChaud')
      .replace('Inside', 'Dedans')
    const data = {compilerName: 'client', frontMatter: {title: 'A'}}
    const value = source.replace('{#', '\\{#').replace('note Mind', 'note[Mind]')
    const {tree, messages} = run(
      [remarkMdx, remarkDirective, using({overlays: diffMarkdown(source, edited)})],
      {value, data}
    )
    expect([messages, data.frontMatter]).toEqual([[], {title: 'B'}])
    expect(sketch(tree)).toBe('yaml heading containerDirective("Gare" "Chaud.") mdxJsxFlowElement("Dedans.")')
    expect(tree.children[1].children[0].value).toBe('Un {#one}')
  })

  test('the MDX compiler, which gives what it gives for the copy', async () => {
    const source =
      "import A from './a.js'\n\n<details>\n  <summary>One</summary>\n\n  Two {1 + 1} <A b={2} />\n</details>\n\n<A>Kept</A> <A>too</A>\n"
    const edited = `${source.replace('One', 'Un').replace('Two', 'Deux')}\n<h2>Note</h2>\n`
    const overlaid = await compile(source, {remarkPlugins: [using({overlays: diffMarkdown(source, edited)})]})
    expect(String(overlaid)).toBe(String(await compile(edited)))
  })

  test('a host without the syntax of the page', () => {
    const source = '| a |\n| - |\n| b |\n\nOne\n\n|||\n\nTwo\n'
    const overlays = diffMarkdown(source, source.replace('b', 'c').replace('Two', 'Deux'))
    expect(toHtml([using({overlays})], source)).toBe(
      '<p>| a |\n| - |\n| c |</p><p>One</p><p>|||</p><p>Deux</p>'
    )
    expect(toHtml([remarkGfm, using({overlays})], source)).toContain('<td>c</td>')
  })

  test('text that the host cannot parse is a message', () => {
    const overlays = diffMarkdown('One\n', 'Un {\n')
    expect(run([remarkMdx, using({overlays})], 'One\n').messages).toEqual(['1:1 error overlay-syntax'])
  })
})

test('a new definition makes a link of untouched text', () => {
  expect(toHtml([using({overlays: diffMarkdown('- [a]\n', '- [a]\n\n[a]: /b\n')})], '- [a]\n')).toContain(
    '<a href="/b">'
  )
})

test('schemas judge the overlaid attributes', () => {
  const source =
    '---\ntitle: A\ndescription: B\n---\n\n---\nlayout: feature-grid\nid: grid\n---\n\nOne\n\n|||\n\nTwo\n'
  const sections = {sectionSchema: builtInPageParserSchemas.sectionFrontMatterSchema}
  const withColumns = (columns) =>
    run([[remarkQuilt, {sections, overlay: {overlays: `::set{target="#grid" columns=${columns}}`}}]], source)
  expect(withColumns(2)).toMatchObject({messages: [], data: {regions: [{attributes: {columns: 2}}]}})
  expect(withColumns(9).messages).toEqual(['9:1 error section-schema'])
})

describe('anchors', () => {
  const apply = (source, edited) => toHtml([using({overlays: diffMarkdown(source, edited)})], source)

  test('repeated titles keep their numbers', () => {
    expect(apply('# Use\n\nA\n\n# Use\n', '# Emploi\n\nA\n\n# Use\n')).toBe(
      '<h1 id="use">Emploi</h1><p>A</p><h1 id="use-1">Use</h1>'
    )
  })

  test('a link to the new title resolves too', () => {
    expect(apply('# Use\n\n[Up](#use)\n', '# Emploi\n\n[Haut](#emploi)\n')).toBe(
      '<h1 id="use"><a id="emploi"></a>Emploi</h1><p><a href="#emploi">Haut</a></p>'
    )
  })

  test('also when a hand-written overlay retitles', () => {
    expect(toHtml([using({overlays: ':::replace{target="#use"}\n# Emploi\n\nB\n:::'})], '# Use\n\nA\n')).toBe(
      '<h1 id="use">Emploi</h1><p>B</p>'
    )
  })
})

test.each([
  ['See [this](/a).', 'Voir [ceci] (/a).', ['overlay-lost-link']],
  ['See [this](/a).', 'Voir [ceci](/b).', ['overlay-lost-link']],
  ['See [this][a].\n\n[a]: /a', 'Voir [ceci][b].\n\n[a]: /a', ['overlay-lost-link']],
  ['[a](/guide/a)', '[b](/ja/guide/a)', []],
  ['[a](https://a.org/en-US/b#c)', '[b](https://a.org/pt-BR/b#d)', []],
  ['[a](https://www.a.org/b)', '[b](https://ja.a.org/b)', []],
  ['[a](https://a.org)', '[b](https://a.org/lang/ja/)', []],
  ['[a](https://a.org/b?c=d)', '[b](https://a.org/b?c=d&hl=ja)', []],
  ['[a](https://en.wikipedia.org/wiki/Tea)', '[b](https://fr.wikipedia.org/wiki/Thé)', []],
  ['[a](/guide/a)', '[b] (/ja/guide/a)', ['overlay-lost-link']],
  ['[a](/guide/tea)', '[b](/fr/guide/thé)', ['overlay-lost-link']],
  ['[a](/guide/a)', '[b](/js/guide/a)', ['overlay-lost-link']],
  ['[a](/guide/a#b)', '[b](/guide/a#c)', ['overlay-lost-link']],
  ['[a](https://a.org/b)', '[b](https://ja.c.org/b)', ['overlay-lost-link']],
  ['[a](/a#b), [c](/a#d)', '[b](/ja/a#b), c', ['overlay-lost-link']],
  ['Run `npm i`.', 'Lancez `npm i.', ['overlay-lost-code']],
  ['Hi {{ name }}, %s.', 'Salut {{ nom }}, %s.', ['overlay-lost-placeholder']],
  ['Hi {name}, see `a` in [b](/b "B").', 'Dans [c](/b "C"), `a`, {name}.', []],
  ['See `a` and `b`.', 'Voir `a` et,\n\npuis `b`.', []]
])('%j edited to %j warns of %j', (source, edited, ruleIds) => {
  expect(run([using({overlays: diffMarkdown(source, edited)})], source).messages).toEqual(
    ruleIds.map((id) => `1:1 warning ${id}`)
  )
})

test.each(['Écrivez à a_b@example.org.', 'Voir www.example.org, https://example.org/a_b et _ceci_.'])(
  'bare addresses in %j are links, as in a page',
  (edited) => {
    const html = toHtml([remarkGfm, using({overlays: diffMarkdown('Ask.', edited)})], 'Ask.')
    expect(html).toContain('<a href=')
    expect(html).toBe(toHtml([remarkGfm], edited))
  }
)
