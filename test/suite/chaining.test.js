import {cpSync, symlinkSync} from 'node:fs'
import path from 'node:path'
import {pathToFileURL} from 'node:url'
import fc from 'fast-check'
import remarkDirective from 'remark-directive'
import remarkMdx from 'remark-mdx'
import remarkQuilt, {
  remarkCommentBlocks,
  remarkImports,
  remarkOverlay,
  remarkParts,
  remarkSections,
  remarkSegments,
  remarkSnippets,
  remarkTypedBlocks
} from 'remark-quilt'
import remarkLint from 'remark-quilt/lint'
import {diffMarkdown} from 'remark-quilt/overlay'
import {unified} from 'unified'
import {visit} from 'unist-util-visit'
import {VFile} from 'vfile'
import {describe, expect, test} from 'vitest'
import {everyMarker, partial} from '../lint/support.js'
import {withFiles} from '../support/files.js'
import {
  brief,
  htmlProcessor,
  markdownProcessor,
  remark,
  run,
  sketch,
  toHtml,
  toMarkdown
} from '../support/pipeline.js'

const files = {
  'a.md': 'From a.\n',
  'b.md': 'From b.\n',
  'columns.md': 'Intro.\n\n---\nlayout: two\n---\n\nLeft.\n\n|||\n\nRight.\n',
  ...partial
}
const page = (value, more) => ({cwd: withFiles({...files, ...more}), path: 'page.md', value})
const each = (type, change) => () => (tree) => visit(tree, type, (node) => void change(node))
const append = (node) => () => (tree) => void tree.children.push(structuredClone(node))
const include = (file) => ({type: 'leafDirective', name: 'include', attributes: {file}, children: []})
const segment = {
  type: 'segment',
  id: 'made',
  attributes: {},
  children: [{type: 'paragraph', children: [{type: 'text', value: 'Made.'}]}]
}
const ids = (regions) =>
  regions.map(({type, id, regions}) => `${id ?? type}${regions.length ? `(${ids(regions)})` : ''}`).join(' ')
const section = 'Own.\n\n---\nlayout: old\nid: a\n---\n\nText.'

describe('by default', () => {
  test('a plugin between two sees the work of both', () => {
    const seen = []
    toHtml(
      [remarkSections, each('text', ({value}) => seen.push(value)), remarkImports],
      page('::include[./a.md]')
    )
    expect(seen).toEqual(['From a.'])
  })

  test('an include that appears later is expanded, and the earlier plugins handle its regions', () => {
    const plugins = [remarkSections, remarkParts, append(include('./columns.md')), remarkImports]
    expect(toHtml(plugins, page('Own.'))).toBe(toHtml([remarkQuilt], page('Own.\n\n::include[./columns.md]')))
    expect(ids(run(plugins, page('Own.')).data.regions)).toBe('section(part part)')
  })

  test('a region that appears later is validated, and an earlier one is not reported again', () => {
    const sectionSchema = {type: 'object', required: ['title']}
    const made = {type: 'section', attributes: {}, children: []}
    const plugins = [remarkParts, append(made), [remarkSections, {sectionSchema, errors: 'report'}]]
    expect(run(plugins, section).file.messages.map(({line}) => line)).toEqual([3, undefined])
  })

  test('the outline keeps the regions that were unwrapped before a new one appeared', () => {
    const plugins = [[remarkSections, {unwrap: true}], append(segment), [remarkSegments, {render: 'aside'}]]
    expect(ids(run(plugins, section).data.regions).split(' ').sort()).toEqual(['a', 'made'])
    expect(toHtml(plugins, section)).toBe(
      '<p>Own.</p><p>Text.</p><aside data-segment="made"><p>Made.</p></aside>'
    )
  })

  test('a snippet marker that appears later finds a section of the page', () => {
    const marker = {type: 'snippetMarker', label: 'snippet', id: 'u'}
    const text = '# A\n--- meta\nuuid: u\n---\n\nKnead.\n\n# B\n'
    expect(toHtml([remarkParts, append(marker), remarkSnippets], text)).toBe(
      '<h1>A</h1><p>Knead.</p><h1>B</h1><p>Knead.</p>'
    )
  })

  test('a plugin that copies the tree causes no work to be done twice', () => {
    let calls = 0
    const copy = () => (tree) => structuredClone(tree)
    const typed = [remarkTypedBlocks, {handlers: {chart: () => void calls++}}]
    const {data} = run([remarkParts, copy, typed], 'Text.\n\n---!chart\nx')
    expect([calls, data.regions.length]).toEqual([1, 1])
  })
})

describe('with inOrder', () => {
  const inOrder = {inOrder: true}

  test('a plugin between two prepares the input of the second', () => {
    const alias = each(
      'leafDirective',
      ({attributes}) => (attributes.file = attributes.file.replace('@docs', '.'))
    )
    expect(toHtml([remarkParts, alias, [remarkImports, inOrder]], page('::include{file="@docs/a.md"}'))).toBe(
      '<p>From a.</p>'
    )
  })

  test('an error is thrown at the place of its plugin', () => {
    const reached = []
    const mark = () => () => void reached.push(true)
    const {thrown} = run([[remarkParts, inOrder], mark, remarkImports], page('::include[./gone.md]'))
    expect([...reached, thrown.ruleId]).toEqual([true, 'file-missing'])
  })

  test.each([{}, {render: 'aside'}])(
    'with nothing between them, any order gives the default page and outline (%o)',
    (shared) => {
      const input = page(`${everyMarker.replace('## Elsewhere', '## Elsewhere\n\n::include[./columns.md]')}`)
      const overlays = diffMarkdown(
        input.value,
        input.value.replace('Left.', 'Gauche.').replace('All of it', 'Tout')
      )
      const plugins = [
        [remarkSections, {...inOrder, ...shared, implicit: true}],
        [remarkOverlay, {overlays}],
        remarkParts,
        remarkCommentBlocks,
        remarkSegments,
        remarkTypedBlocks,
        remarkImports,
        remarkSnippets
      ]
      const resultOf = (list) => {
        const file = htmlProcessor(list).processSync({...input})
        return [String(file), ids(file.data.quilt.regions), file.data.quilt.matter, file.messages.map(brief)]
      }
      const expected = resultOf([[remarkQuilt, {sections: {...shared, implicit: true}, overlay: {overlays}}]])
      expect(expected[0]).toContain('Gauche.')
      const orders = fc.shuffledSubarray(plugins, {minLength: plugins.length})
      fc.assert(
        fc.property(orders, (order) => void expect(resultOf(order)).toEqual(expected)),
        {seed: 1, numRuns: 60}
      )
    }
  )

  test.each([{}, {unwrap: true}, {render: 'Box'}])(
    'an overlay works at its own place, after regions were rendered with %o',
    (options) => {
      const value = `---\ntitle: T\n---\n\n${section}\n\n|||\n\nRight.\n\n---!chart\nx\n`
      const overlays = diffMarkdown(
        value,
        value.replace('Text.', 'Texte.\n\nPlus.').replace('Right.', 'Droite.')
      )
      const seen = []
      const regions = [
        remarkMdx,
        ...[remarkSections, remarkParts, remarkTypedBlocks].map((plugin) => [plugin, options])
      ]
      const late = run(
        [...regions, each('text', (node) => seen.push(node.value)), [remarkOverlay, {...inOrder, overlays}]],
        value
      )
      expect(seen).toContain('Text.')
      expect(sketch(late.tree)).toBe(sketch(run([...regions, [remarkOverlay, {overlays}]], value).tree))
    }
  )

  test('imports after segments follow nothing that a remote document holds', async () => {
    const load = () => "```js ::import('./a.md')\n```\n\n---\nlayout: x\ntext: ${import-text:./a.md}\n---\n"
    const plugins = [[remarkSegments, {...inOrder, load}], remarkSections, remarkImports]
    const file = await htmlProcessor(plugins).process(page('±api_x\nhttps://example.com/x.md\n±api_x'))
    expect(String(file)).toContain('data-text="${import-text:./a.md}"')
    expect(String(file)).not.toContain('From a')
  })
})

describe('a later plugin', () => {
  test.each([
    [(node) => (node.attributes.layout = 'new'), 'data-layout="new" id="a"'],
    [(node) => (node.attributes = {id: 'a', tone: 'dark'}), 'id="a" data-tone="dark"'],
    [(node) => (node.id = 'b'), 'data-layout="old" id="b"'],
    [(node) => (node.attributes.id = 'b'), 'data-layout="old" id="b"'],
    [
      (node) => {
        Object.assign(node.data.hProperties, {id: 'own', className: ['x']})
        node.id = 'b'
      },
      'data-layout="old" id="own" class="x"'
    ],
    [(node) => (node.data.hProperties = {title: 't'}), 'title="t"']
  ])('changes the element: %s', (change, attributes) => {
    expect(toHtml([remarkSections, each('section', change)], section)).toContain(`<section ${attributes}>`)
  })

  test('keeps the dependencies of an earlier processor', () => {
    const file = markdownProcessor([remarkImports]).processSync(page('::include[./a.md]'))
    expect(htmlProcessor([remarkSections]).processSync(file).data.quilt.dependencies).toEqual([
      expect.stringMatching(/a\.md$/)
    ])
  })
})

describe('an earlier plugin', () => {
  test('can point the label of an include elsewhere, but smart punctuation does not', () => {
    const relabel = (value) => each('leafDirective', (node) => (node.children[0].value = value))
    expect(toHtml([relabel('./b.md'), remarkImports], page('::include[./a.md]'))).toBe('<p>From b.</p>')
    expect(
      toHtml(
        [relabel('./it’s–a.md'), remarkImports],
        page("::include[./it's--a.md]", {"it's--a.md": 'Found.'})
      )
    ).toBe('<p>Found.</p>')
  })

  test('keeps its handler for rules', () => {
    function stars() {
      this.data('toMarkdownExtensions', [{handlers: {thematicBreak: () => '* * * *'}}])
    }
    expect(toMarkdown([stars, remarkParts], '***')).toBe('* * * *\n')
  })
})

describe('a setup that cannot work', () => {
  test('a tree that was parsed elsewhere reports its markers, and expands its includes', () => {
    const file = new VFile(page(`---\ntitle: x\n---\n\n${section}\n\n::include[./a.md]`))
    const tree = remark([remarkQuilt]).runSync(remark([remarkDirective]).parse(file), file)
    expect(file.messages.map(brief)).toContain('7:1 warning marker-unread')
    expect(tree.children.at(-1).children[0].value).toBe('From a.')
  })

  test('such a tree without markers gets no message', () => {
    const file = new VFile('# A\n\n```\n|||\n```\n\n±5 mm')
    unified().use(remarkQuilt).runSync(remark([]).parse(file), file)
    expect(file.messages).toEqual([])
  })

  test('a parser that takes no extensions is named as the cause', () => {
    function plainParser() {
      this.parser = (text) => remark([]).parse(text)
    }
    const {file} = run([plainParser, remarkParts], 'Left.\n\n|||\n\nRight.')
    expect(file.messages.map(String)).toEqual([
      expect.stringMatching(/^3:1.*`\|\|\|`.*expected `remark-parse`/)
    ])
  })

  test('two installed copies are refused', async () => {
    const copy = withFiles()
    for (const name of ['dist', 'package.json']) cpSync(name, path.join(copy, name), {recursive: true})
    symlinkSync(path.resolve('node_modules'), path.join(copy, 'node_modules'), 'junction')
    const other = await import(
      /* @vite-ignore */ pathToFileURL(path.join(copy, 'dist/plugins/parts.js')).href
    )
    expect(() => remark([remarkSections, other.default]).freeze()).toThrow(
      /two installed copies of remark-quilt/
    )
  })
})

test.each([[[remarkLint, remarkQuilt]], [[remarkQuilt, remarkLint]]])(
  'beside lint, the suite still builds HTML (%#)',
  (plugins) => {
    const file = htmlProcessor(plugins).processSync(page('::include[./a.md]\n\nLeft. ||| Right.'))
    expect(String(file)).toContain('<p>From a.</p>')
    expect(file.messages.map(brief)).toEqual(['3:1 warning marker-damaged'])
  }
)

test.each([
  ['client', true],
  ['mine', false]
])('`compilerName: %s` in the file data means Docusaurus: %s', (compilerName, isDocusaurus) => {
  const input = {...page('::include[./n.md]', {'n.md': ':::note Title\nText.\n:::\n'}), data: {compilerName}}
  expect(toHtml([remarkImports], input).includes(':::note[Title]')).toBe(isDocusaurus)
})
