import {Children, createElement} from 'react'
import rehypeRaw from 'rehype-raw'
import {describe, expect, test} from 'vitest'
import {dialects, everyPlugin, expectDialects, expectEveryPlugin} from '../../hosts/support/every-plugin.js'
import {query} from '../../hosts/support/html.js'
import {renderMdx} from './render.js'

test.each(['mdx', 'md'])('every plugin works in the format %s', async (extension) => {
  const options = {overlay: {directory: 'overlays'}}
  const rehypePlugins = extension === 'md' ? [rehypeRaw] : []
  const {html, file} = await renderMdx(everyPlugin(extension), {
    rehypePlugins,
    name: `every-${extension}.${extension}`,
    options
  })
  expect(file.messages).toEqual([])
  expect(file.data.quilt.matter).toMatchObject({title: 'Tout', motto: 'Go with the flow'})
  expectEveryPlugin(query(html))
})

test('keyed blocks and multidoc work', async () => {
  const render = async (value) =>
    query((await renderMdx({'page.mdx': value}, {options: dialects.options})).html)
  expectDialects(await render(dialects.keyed), await render(dialects.multidoc))
})

test.each([
  ['<!-- block:id=a -->', '<!-- end-block:id=a -->'],
  ['{/* block:id=a */}', '{/* end-block:id=a */}'],
  ['{/* block:id=a */}', '<!-- end-block:id=a -->']
])('%s and %s make a block, also in JSX and in a list', async (open, close) => {
  const value = `${open}\nA {1 + 1}\n${close}\n\n<aside>\n  ${open}\n  B\n  ${close}\n</aside>\n\n- ${open}\n  C\n  ${close}\n`
  const {texts} = query((await renderMdx({'page.mdx': value})).html)
  expect(texts('body > [data-block=a], aside > [data-block=a], li > [data-block=a]')).toEqual([
    'A 2',
    'B',
    'C'
  ])
})

describe('components', () => {
  async function propsOf(value, render) {
    const calls = []
    const Spy = (props) => {
      calls.push(props)
      return createElement(
        'main',
        {},
        Children.map(props.children, (child) => createElement('article', {}, child))
      )
    }
    const {html} = await renderMdx({'page.mdx': value}, {options: {render}, components: {Spy}})
    return {props: calls[0], html}
  }

  test('get attributes as real props, and one child for each part', async () => {
    const keys =
      'layout: two-column\nid: a\ngap: 1.5\nwide: true\nratio: [2, 1]\nlink: {to: "/a", tags: [x]}\nnote: "{1 + 1}"'
    const {props, html} = await propsOf(`# A\n\n---\n${keys}\n---\n\nLeft\n\nToo\n\n|||\n\nRight\n`, {
      'two-column': 'Spy'
    })
    const {children, ...attributes} = props
    expect(attributes).toEqual({
      layout: 'two-column',
      id: 'a',
      gap: 1.5,
      wide: true,
      ratio: [2, 1],
      link: {to: '/a', tags: ['x']},
      note: '{1 + 1}'
    })
    expect(children).toHaveLength(2)
    expect(query(html).texts('article > [data-part]')).toEqual(['LeftToo', 'Right'])
  })

  test.each([
    ['±hours\n{"opens": 9}\n±hours\n', {hours: 'Spy'}, {id: 'hours', value: {opens: 9}}],
    ['---!chart#c\na < {b}\n', {chart: 'Spy'}, {id: 'c', value: 'a < {b}'}]
  ])('get the body of %j as `value`', async (value, render, expected) => {
    expect((await propsOf(value, render)).props).toMatchObject(expected)
  })

  test('may be defined in the page, and may stand for parts', async () => {
    const value = 'export const Column = ({children}) => <aside>{children}</aside>\n\nA\n\n|||\n\nB\n'
    const {html} = await renderMdx({'page.mdx': value}, {options: {render: {part: 'Column'}}})
    expect(html).toBe('<aside><p>A</p></aside><aside><p>B</p></aside>')
  })
})

describe('partials', () => {
  test('a `.md` partial is Markdown, with its HTML', async () => {
    const {html} = await renderMdx({
      'page.mdx': '::include{file="./a.md"}\n',
      'a.md':
        '---\nhidden: true\n---\n\n<!-- note -->\n\nimport {x} from "y"\n\n<details class="a" style="color: red" open>\n<summary>More</summary>\n\n1 < 2<br>*and* <https://example.com>\n\n</details>\n\n    code\n'
    })
    const {text, texts, values} = query(html)
    expect(texts('body > p')).toEqual(['import {x} from "y"'])
    expect(values('details.a[open]', 'style')).toEqual(['color:red'])
    expect(texts('details > summary, details > p > br, details > p > em')).toEqual(['More', '', 'and'])
    expect(values('details a', 'href')).toEqual(['https://example.com'])
    expect(text('pre')).toBe('code')
    expect(text()).not.toMatch(/hidden|note/)
  })

  test('an `.mdx` partial can be included twice, and its imports resolve', async () => {
    const {html} = await renderMdx(
      {
        'docs/page.mdx': '::include[../parts/a.mdx]\n\n> ::include[../parts/a.mdx]\n',
        'parts/a.mdx':
          'import {price} from "./data.mjs"\nexport const unit = "euros"\n\nIt is <b>{price}</b> {unit}.\n',
        'parts/data.mjs': 'export const price = 12'
      },
      {name: 'docs/page.mdx'}
    )
    expect(html).toBe('<p>It is <b>12</b> euros.</p><blockquote><p>It is <b>12</b> euros.</p></blockquote>')
  })

  test('a broken include fails with its place', async () => {
    await expect(renderMdx({'page.mdx': '# A\n\n::include{file="./gone.md"}\n'})).rejects.toMatchObject({
      line: 3,
      ruleId: 'file-missing'
    })
  })
})
