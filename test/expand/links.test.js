import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import {describe, expect, test} from 'vitest'
import {site} from '../support/import-site.js'

const suite = [remarkGfm, [remarkQuilt, {errors: 'report'}]]
const all = (name, {html}) =>
  [...html.matchAll(new RegExp(` ${name}="([^"]*)"`, 'g'))].map(([, value]) => decodeURI(value))

describe('links between the files of one page', () => {
  const book = (link, second = '::include[ch/2.md]') =>
    site(`# Two\n\n## Page\n\n::include[ch/1.md]\n\n${second}`, {
      'ch/1.md': `## One\n\n${link}\n`,
      'ch/2.md': '![](/badge.svg)\n\n# Two\n\n## Café\n\n<a id="fees"></a>Ten.\n\n## More\n',
      'ch/e\u0301 3.md': 'No title.\n'
    })

  test.each([
    ['[x](2.md#two)', '#two-1'],
    ['[x](./2.md)', '#two-1'],
    ['[x]\n\n[x]: ../ch/2.md#cafe%CC%81', '#café'],
    ['<a href="2.md#fees">x</a>', '#fees'],
    ['[x](../page.md#page)', '#page'],
    ['[x](1.md#one)', '#one'],
    ['[x](2.md#gone)', 'ch/2.md#gone'],
    ['[x](2.md?raw)', 'ch/2.md?raw'],
    ['[x](4.md#two)', 'ch/4.md#two']
  ])('%j leads to %s', (link, url) => {
    expect(all('href', book(link))).toEqual([url])
  })

  test('a link to a file without a title leads to the heading above its content', () => {
    expect(all('href', book('[x](é%203.md)', '## Three\n\n::include[ch/é 3.md]'))).toEqual(['#three'])
  })

  test('so does a link to a title that was dropped', () => {
    const files = {'a.md': '[x](b.md#kayak)', 'b.md': '# Kayak\n\nText.'}
    expect(all('href', site('::include[a.md]\n\n# Boats\n\n::include[b.md]{heading=drop}', files))).toEqual([
      '#boats'
    ])
  })

  test('what is not on the page, or stays apart, is still linked in its file', () => {
    const links = '[x](2.md) [x](2.md#two) [x](2.md#more)'
    expect(all('href', book(links, '::include[ch/2.md#more]'))).toEqual(['ch/2.md', 'ch/2.md#two', '#more'])
    expect(all('href', book(links, '::include[ch/2.md]{join=false}'))).toEqual([
      'ch/2.md',
      'ch/2.md#two',
      'ch/2.md#more'
    ])
  })

  test('a reference to a section that a snippet has brought stays on the page', () => {
    const files = {'s.md': '# Fees\n--- meta\nuuid: s\n---\nTen.\n'}
    const plugins = [[remarkQuilt, {snippets: {files: 's.md', heading: 'keep'}}]]
    expect(all('href', site('# Fees\n\n@[snippet](s)\n\n@[reference](s)', files, plugins))).toEqual([
      '#fees-1'
    ])
  })

  test('the page’s own links stay on it too', () => {
    expect(all('href', book('', '::include[ch/2.md]\n\n[x](ch/2.md#two) [y](#two)'))).toEqual([
      '#two-1',
      '#two'
    ])
  })
})

describe('explicit ids', () => {
  const files = {
    'b.md': '## One\n\n[x](#fees) [y](#box)\n\n## Two\n\n<a name="fees"></a>Ten.\n\n<div id="box"></div>\n',
    'c.md': '<a id="fees" name="fees"></a>\n\n[x](#fees)\n',
    's.md': 'Top.\n\n---\nid: x\n---\n\n[x](#x)\n'
  }

  test('a link follows an anchor into its own file, or to another import of it', () => {
    expect(all('href', site('<a id="fees"></a>\n\n::include[b.md#one]', files))).toEqual([
      './b.md#fees',
      './b.md#box'
    ])
    const both = site('<a id="fees"></a>\n\n::include[b.md#one]\n::include[b.md#two]\n\n[x](#fees)', files)
    expect([all('href', both), all('name', both)]).toEqual([['#fees-1', '#box', '#fees'], ['fees-1']])
  })

  test('each copy of an anchor gets its own id, which no heading has', () => {
    const twice = site('::include[c.md]\n::include[c.md]', files)
    for (const name of ['id', 'name']) expect(all(name, twice)).toEqual(['fees', 'fees-1'])
    expect(all('href', twice)).toEqual(['#fees', '#fees-1'])
    expect(all('href', site('# Fees\n\n# Fees\n\n::include[c.md]', files))).toEqual(['#fees-2'])
    expect(all('id', site('::include[a.md]', {'a.md': '<a id="fees"></a>\n\n# Fees'}))).toEqual(['fees'])
  })

  test('so it does in MDX', () => {
    const {markdown} = site('::include[c.md]\n::include[c.md]', files, [remarkMdx, ...suite], 'page.mdx')
    expect(markdown).toContain('<a id="fees-1" name="fees-1" />\n\n[x](#fees-1)')
  })

  test('a section that is imported twice is numbered, and keeps its element', () => {
    const twice = site('::include[s.md#x]\n::include[s.md#x]', files, [
      [remarkQuilt, {sections: {render: {'#x': 'aside'}}}]
    ])
    expect(twice.html).toBe(
      '<aside id="x"><p><a href="#x">x</a></p></aside><aside id="x-1"><p><a href="#x-1">x</a></p></aside>'
    )
    expect(twice.markdown).toContain('id: x-1')
  })
})

test.each([
  ['<object data="a.svg"></object>', '<object data="d/a.svg"></object>'],
  ['<div data="a.svg" title="url(a.png)"></div>'],
  ['<blockquote cite=a.md></blockquote>', '<blockquote cite="d/a.md"></blockquote>'],
  [
    `<div style="background: url('a.png'), URL( b.png )"></div>`,
    `<div style="background: url('d/a.png'), URL( d/b.png )"></div>`
  ],
  ['<div style="fill: url(#g); a: url(data:x); b: url(/a.png)"></div>'],
  [
    '<style>\n@import "a.css";\n/* url(x) */ a::after {content: "url(x)"; b: url("b c.png")}\n</style>',
    '<style>\n@import "d/a.css";\n/* url(x) */ a::after {content: "url(x)"; b: url("d/b c.png")}\n</style>'
  ],
  ['<script>url(a.png)</script>']
])('embedded files: %j', (html, expected = html) => {
  expect(site('::include[d/a.md]', {'d/a.md': html}).markdown).toBe(`${expected}\n`)
})

test('`url()` is rebased in JSX, and stays whole when a folder has brackets', () => {
  const files = {
    'd/a.mdx': "<p style={{background: 'url(a.png)'}} />\n\n<style>{`a {b: url(b.png)}`}</style>\n"
  }
  const {markdown} = site('::include[d/a.mdx]', files, [remarkMdx, ...suite], 'page.mdx')
  expect(markdown.match(/url\(.*?\)/g)).toEqual(['url(d/a.png)', 'url(d/b.png)'])
  expect(site('::include[(d)/a.md]', {'(d)/a.md': '<p style="a:url(a.png)">'}).html).toContain(
    'url(%28d%29/a.png)'
  )
})
