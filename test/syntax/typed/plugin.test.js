import {evaluate} from '@mdx-js/mdx'
import {createElement} from 'react'
import * as runtime from 'react/jsx-runtime'
import {renderToStaticMarkup} from 'react-dom/server'
import remarkDirective from 'remark-directive'
import remarkQuilt from 'remark-quilt'
import remarkTypedBlocks from 'remark-quilt/typed-blocks'
import {visit} from 'unist-util-visit'
import {describe, expect, test} from 'vitest'
import {z} from 'zod'
import {htmlProcessor, remark, run, sketch, toHtml, toMarkdown} from '../../support/pipeline.js'

const typed = [remarkTypedBlocks]
const multidoc = [[remarkTypedBlocks, {dialect: 'multidoc'}]]
const shape = (plugins, text) => sketch(remark(plugins).parse(text))

describe('blockdown', () => {
  const page =
    '---\ntitle: Tides\n---\n\nLead.\n\n---!mermaid#plan[\n  wide\n]\n\n  *a* <b>\n\n---!md#end[x]\n\n*End.*\n'

  test('Markdown is parsed, and all else is kept', () => {
    const {data, messages} = run(typed, page)
    expect(messages).toEqual([])
    expect(data.matter).toEqual({title: 'Tides'})
    expect(data.regions).toMatchObject([
      {type: 'rawBlock', name: 'mermaid', id: 'plan', attributes: {metadata: '  wide'}, value: '  *a* <b>'},
      {type: 'block', name: 'md', id: 'end', attributes: {metadata: 'x'}}
    ])
    expect(data.regions.map(({position}) => `${position.start.line}-${position.end.line}`)).toEqual([
      '7-11',
      '13-15'
    ])
  })

  test('a BOM, CRLF, spaces after markers and no final newline change nothing', () => {
    const messy = `\uFEFF${page
      .trimEnd()
      .replace(/^(?:---.*|\])$/gm, '$& ')
      .replaceAll('\n', '\r\n')}`
    expect(toHtml(typed, messy)).toBe(toHtml(typed, page))
  })

  test.each([
    ['a\n---!markdown\nb\n---!x\n---!y\nc', '"a" block("b") rawBlock rawBlock'],
    ['- a\n---!x\n- b', 'list(listItem("a")) rawBlock'],
    ['---!x\n```\n---!md\n```\n|||\n---\nlayout: a\n---', 'rawBlock'],
    ['```\n---!x\n```\n\n> ---!x\n\n ---!x', 'code blockquote("---!x") "---!x"'],
    ['---!md\na\n|||\nb\n\n---\nlayout: a\n---\n---!x', 'block(part("a") part("b")) section(rawBlock)'],
    ['±s\n---!x\n---!md[continued]\na\n|||\nb\n±s', 'segment#s(part(rawBlock "a") part("b"))'],
    ['---!x#e\u0301 ', 'rawBlock#é']
  ])('%j', (text, expected) => {
    expect(shape([remarkQuilt], text)).toBe(expected)
  })

  test('a marker closes front matter', () => {
    const text = '---\ntitle: A\nrank: b\n\n---!md\n- a\n\n---\n'
    expect(shape(typed, text)).toBe('yaml block(list(listItem("a")) thematicBreak)')
    const pageSchema = z.object({title: z.string(), rank: z.number()})
    expect(run([[remarkQuilt, {sections: {pageSchema}}]], text).messages).toEqual(['3:1 error page-schema'])
  })

  test.each([
    [
      'a\n---!\n---!x\n---!#a\n---![',
      ['2:1', '4:1', '5:1'].map((place) => `${place} warning unparseable-marker`)
    ],
    ['---!x[\na', ['1:1 error typed-metadata']],
    ['---!x\n~~~\n---!md\na', ['3:1 warning marker-misplaced']],
    [':::a\n---!x\nb\n:::\nc', ['2:1 warning marker-misplaced']],
    ['---!x#a\n---!md#a', ['2:1 warning repeated-id']]
  ])('%j is reported', (text, messages) => {
    expect(run([remarkDirective, ...typed], text).messages).toEqual(messages)
  })
})

describe('multidoc', () => {
  const page =
    '# Draft\ntitle: Herons\nseen: 2021-04-03T06:15\n\n--- markdown id:a\n# B\n--- code language:lua wrap:yes\nc\n'

  test('has a preamble and arguments', () => {
    const {data, messages} = run(multidoc, page)
    expect(messages).toEqual([])
    expect(data.matter).toEqual({title: 'Herons', seen: '2021-04-03T06:15:00.000Z'})
    expect(toHtml(multidoc, page)).toBe(
      '<div data-block="a"><h1>B</h1></div><pre data-language="lua" data-wrap="true"><code class="language-lua">c\n</code></pre>'
    )
  })

  test('`pageSchema` sees dates, and points at the key', () => {
    const pageSchema = z.object({title: z.number(), seen: z.date()})
    const plugins = [[remarkQuilt, {typedBlocks: {dialect: 'multidoc'}, sections: {pageSchema}}]]
    expect(run(plugins, page).messages).toEqual(['2:1 error page-schema'])
    expect(run(plugins, `\n${page}`).messages).toEqual(['3:1 error page-schema'])
  })

  test.each([
    ['title: A', 'yaml', []],
    ['Note: an ordinary file.', '"Note: an ordinary file."', []],
    ['---\ntitle: A\n--- x', 'yaml rawBlock', []],
    ['---\ntitle: A\n---\n--- x', 'yaml rawBlock', []],
    ['# Title\n--- x', 'heading rawBlock', []],
    ['Words.\n--- x', '"Words." rawBlock', ['1:1 warning yaml-mapping']],
    ['a: 1\na: 2\n--- x', 'yaml rawBlock', ['2:1 error yaml-syntax']],
    ['--- x\n--- see above', 'rawBlock "--- see above"', ['2:9 error typed-arguments']]
  ])('%j', (text, expected, messages) => {
    expect([shape(multidoc, text), run(multidoc, text).messages]).toEqual([expected, messages])
  })

  test('is off unless asked for', () => {
    expect(shape([remarkQuilt], 'a: 1\n--- x')).toBe('"a: 1\\n--- x"')
    expect(shape([[remarkQuilt, {typedBlocks: false}]], '---!x')).toBe('"---!x"')
    expect(() => run([[remarkTypedBlocks, {dialect: 'x'}]], '')).toThrow(/expected `blockdown` or `multidoc`/)
  })
})

describe('rendering', () => {
  const diagrams = () => (tree) =>
    visit(tree, 'code', ({lang, meta, value}, index, parent) => {
      parent.children[index] = {
        type: 'paragraph',
        children: [{type: 'text', value: `${lang} ${meta} ${value}`}]
      }
    })

  test('a raw block is the HTML of a fence', () => {
    expect(toHtml(typed, '---!c++\n<a>\n')).toBe(toHtml([], '```c++\n<a>\n```'))
    expect(toHtml([[remarkTypedBlocks, {unwrap: true}]], '---!x#a\nb\n---!md\nc')).toBe(
      toHtml([], '```x\nb\n```\nc')
    )
    expect(toHtml([[remarkTypedBlocks, {render: {x: 'figure'}}]], '---!x\nb')).toBe(
      `<figure>${toHtml([], '```x\nb\n```')}</figure>`
    )
  })

  test('a remark plugin for fences picks it up', () => {
    expect(toHtml([...typed, diagrams], '---!mermaid#a[b]\npie')).toBe(
      '<div data-metadata="b" data-block="a"><p>mermaid b pie</p></div>'
    )
  })

  test('what such a plugin does reaches Markdown too', () => {
    const shout = () => (tree) =>
      visit(tree, 'code', (code) => {
        code.value = code.value.toUpperCase()
      })
    const onlySecond = () => (tree) => diagrams()(tree.children[1])
    const page = '---!a#b\nc\n---!d[e]\nf\n'
    expect(toMarkdown([...typed, shout], page)).toBe('---!a#b\nC\n\n---!d[e]\nF\n')
    expect(toMarkdown([...typed, onlySecond], page)).toBe('---!a#b\nc\n\n---!md[continued]\n\nd e f\n')
  })

  test('and lasts when the tree is run again', () => {
    const {tree} = run([...typed, diagrams], '---!a[b]\nc')
    const processor = htmlProcessor(typed)
    expect(processor.stringify(processor.runSync(tree))).toBe('<div data-metadata="b"><p>a b c</p></div>')
  })

  test('attributes stay text', () => {
    expect(toHtml(multidoc, `--- x onclick:a language:'"><b>'`)).toBe(
      '<pre data-onclick="a" data-language="&#x22;><b>"><code class="language-&#x22;><b>"></code></pre>'
    )
  })

  test('in MDX it is neither JSX nor code to run', async () => {
    const html = async (remarkPlugins, components) => {
      const {default: Content} = await evaluate('---!js\nimport {a <b\n---!md\n{1 + 1}', {
        ...runtime,
        remarkPlugins
      })
      return renderToStaticMarkup(createElement(Content, {components})).split('<div data-block')
    }
    expect(await html(typed)).toEqual([
      '<pre><code class="language-js">import {a &lt;b\n</code></pre>\n',
      '="">2</div>'
    ])
    expect((await html([...typed, diagrams]))[0]).toBe('<div><p>js null import {a &lt;b</p></div>\n')
    const [own] = await html([[remarkTypedBlocks, {render: {js: 'Demo'}}]], {Demo: ({value}) => value})
    expect(own).toBe('import {a &lt;b\n')
  })
})

describe('handlers', () => {
  const withHandlers = (handlers) => [[remarkTypedBlocks, {handlers}]]
  const rule = {type: 'thematicBreak'}

  test('give a node, several, none, or nothing to keep the block', () => {
    const plugins = withHandlers({
      a: () => rule,
      b: () => [rule, rule],
      c: () => [],
      d() {},
      md: ({children}) => children
    })
    const {tree, data} = run(plugins, '---!a\n---!b\n---!c\n---!d\n---!constructor\n---!md\ne')
    expect(tree.children.map(({type}) => type).join(' ')).toBe(
      `${'thematicBreak '.repeat(3)}rawBlock rawBlock paragraph`
    )
    expect(data.regions).toHaveLength(6)
  })

  test('get the block and the file, and may wait', async () => {
    const a = async ({id, value}, file) => ({type: 'text', value: [id, value, file.path].join()})
    const file = await htmlProcessor(withHandlers({a})).process({path: 'd.md', value: '---!a#b\nc'})
    expect(String(file)).toBe('b,c,d.md')
  })

  test('a failure is a message at the block', () => {
    const {messages} = run(
      withHandlers({a: ({value}) => JSON.parse(value), b: () => 'text'}),
      '---!a\n{\n---!b'
    )
    expect(messages).toEqual(['1:1 error typed-handler', '3:1 error typed-handler'])
    expect(() => run(withHandlers({a: 'b'}), '')).toThrow(/expected functions/)
  })
})
