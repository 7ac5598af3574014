import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {evaluate} from '@mdx-js/mdx'
import {createElement} from 'react'
import * as runtime from 'react/jsx-runtime'
import {renderToStaticMarkup} from 'react-dom/server'
import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import {VFile} from 'vfile'
import {describe, expect, test} from 'vitest'
import {withFiles} from '../support/files.js'
import {run, toMarkdown} from '../support/pipeline.js'

const plugins = [remarkGfm, [remarkQuilt, {errors: 'report'}]]

async function render(file, remarkPlugins) {
  const {default: Page} = await evaluate(file, {...runtime, remarkPlugins, baseUrl: pathToFileURL(file.path)})
  const Box = ({children, title}) => createElement('aside', {title}, children)
  return renderToStaticMarkup(createElement(Page, {components: {Box}}))
    .replace(/<link [^>]*>/g, '')
    .replace(/>\n+</g, '><')
}

/** Renders a page with the real compiler, and checks that its flat MDX renders the same. */
async function mdx(value, files, data = {}) {
  const cwd = withFiles(files)
  const input = {cwd, path: path.join(cwd, 'page.mdx'), value, data}
  const file = new VFile(input)
  const html = await render(file, plugins)
  const flat = toMarkdown([remarkMdx, ...plugins], input)
  expect(await render(new VFile({...input, value: flat}), [remarkGfm])).toBe(html)
  return {
    html,
    flat,
    rules: file.messages.map(({ruleId}) => ruleId),
    reasons: file.messages.map(({reason}) => reason)
  }
}

describe('a .md partial is Markdown', () => {
  test.each([
    [
      'a {b} <https://example.com> 1 < 2 <!-- c -->\n\n    code',
      '<p>a {b} <a href="https://example.com">https://example.com</a> 1 &lt; 2 </p><pre><code>code\n</code></pre>'
    ],
    [
      'Press <kbd>*K*</kbd><br>now &amp; <img src=i.png>',
      '<p>Press <kbd><em>K</em></kbd><br/>now &amp; <img src="d/i.png"/></p>'
    ],
    [
      '<details open>\n<summary>More &copy;</summary>\n\n**Inside**\n\n</details>',
      '<details open=""><summary>More ©</summary><p><strong>Inside</strong></p></details>'
    ],
    [
      '<p class="a b" style="font-size: 2px; --x: 1; bad" data-n=1>{x}',
      '<p class="a b" style="font-size:2px;--x:1" data-n="1">{x}</p>'
    ],
    [
      '<table>\n<tr><td colspan=2>a\n<td>b</table>',
      '<table><tbody><tr><td colSpan="2">a\n</td><td>b</td></tr></tbody></table>'
    ],
    ['<pre>\n  a\n    b</pre>', '<pre>  a\n    b</pre>'],
    ['- <b>a</b>\n\n> </div>\n>\n> kept', '<ul><li><b>a</b></li></ul><blockquote><p>kept</p></blockquote>'],
    ['<div title="open\n\nkept', '<p>kept</p>']
  ])('%j', async (text, expected) => {
    const {html, rules} = await mdx('::include{file="./d/a.md"}', {'d/a.md': text})
    expect({html: html.replace(' </p>', '</p>'), rules}).toEqual({
      html: expected.replace(' </p>', '</p>'),
      rules: []
    })
  })

  test('inside JSX', async () => {
    expect((await mdx('<Box>\n  ::include[a.md]\n</Box>', {'a.md': '# A'})).html).toBe(
      '<aside><h1>A</h1></aside>'
    )
  })
})

describe('an .mdx partial', () => {
  const modules = {
    'd/name.mjs': 'export default "inner"; export const Tag = () => "inner tag"',
    'name.mjs': 'export default "outer"; export const Tag = () => "outer tag"'
  }

  test('can be included twice, and its imports resolve', async () => {
    const partial =
      "import name, {Tag} from './name.mjs'\nexport const twice = name + name\n\n<Tag /> {twice}"
    const {html, flat} = await mdx('::include[d/a.mdx]\n\n> ::include[d/a.mdx]', {
      ...modules,
      'd/a.mdx': partial
    })
    expect(html.match(/inner tag|innerinner/g)).toHaveLength(4)
    expect(flat.match(/from '.\/d\/name.mjs'/g)).toHaveLength(1)
  })

  test('shares a name that means the same, and renames one that does not', async () => {
    const files = {
      ...modules,
      'd/a.mdx':
        "import name, {Tag} from './name.mjs'\nexport const all = {name}\n\nA <Tag /> {all.name} <Box title={name} {...{name}} />",
      'd/b.mdx': "import name, {Tag as Other} from '../name.mjs'\n\nB {name} <Other />"
    }
    const page =
      "import name, {Tag} from './name.mjs'\nexport const all = 1\n\nP <Tag /> {name} {all}\n\n::include[d/a.mdx]\n::include[d/b.mdx]"
    expect((await mdx(page, files)).html).toBe(
      '<p>P outer tag outer 1</p><p>A inner tag inner <aside title="inner"></aside></p><p>B outer outer tag</p>'
    )
  })

  test('a section brings the statements that it needs, and no others', async () => {
    const partial =
      "import name from './name.mjs'\nimport gone from './gone.mjs'\nexport const loud = name.toUpperCase()\n\n## A {#a}\n\nIs {loud}\n\n## B\n\n{gone}"
    expect((await mdx('::include[d/a.mdx#a]{heading=drop}', {...modules, 'd/a.mdx': partial})).html).toBe(
      '<p>Is INNER</p>'
    )
  })

  test('takes variables, and has its JSX rebased', async () => {
    const partial =
      '{{plan}}\n\nOn {{plan}} <Box title="{{plan}}" /><Box title={{plan}} /><img src="./a.png" />'
    expect((await mdx('::include[d/a.mdx]{var-plan="{1}"}', {'d/a.mdx': partial})).html).toBe(
      '<p>{1}</p><p>On {1} <aside title="{1}"></aside><aside title="{1}"></aside><img src="./d/a.png"/></p>'
    )
  })

  test('does not set the page’s layout', async () => {
    expect(await mdx('::include[a.mdx]', {'a.mdx': 'export default () => null\n\nA'})).toMatchObject({
      html: '<p>A</p>',
      rules: ['import-mdx']
    })
  })

  test('warns in a Markdown page', () => {
    const cwd = withFiles({'a.mdx': "import a from 'a'\n\nA"})
    expect(run(plugins, {cwd, value: '::include[a.mdx]'}).messages).toEqual(['1:1 warning import-mdx'])
  })
})

test('with errors: report, a page with broken includes still renders', async () => {
  const page =
    '::include{file="gone.md"}\n\n::include {file="a.md" shift=1}\n\nSee ::include{file="a.md"}\n\n::include[bad.mdx]\n\n@[snippet](x)'
  const {html, rules, reasons} = await mdx(page, {'bad.mdx': 'a\n\n{1 +}'})
  expect(rules).toEqual([
    'file-missing',
    'include-near-miss',
    'include-misplaced',
    'import-syntax',
    'unknown-snippet'
  ])
  expect(reasons[3]).toMatch(/^Cannot parse bad.mdx:3:/)
  expect(html.match(/::include/g)).toHaveLength(4)
})

test('an include on the line of its element gets a message, and does not run', async () => {
  const file = new VFile({
    path: path.join(withFiles(), 'page.mdx'),
    value: '<Box>::include{file="a.md"}</Box>'
  })
  expect(await render(file, plugins)).toBe('<aside>::include{file=&quot;a.md&quot;}</aside>')
  expect(file.messages).toMatchObject([{ruleId: 'include-misplaced'}])
})

describe('under Docusaurus', () => {
  const tree = (files, page = '::include[a.md]') =>
    run([remarkMdx, remarkDirective, ...plugins], {
      cwd: withFiles(files),
      value: page,
      data: {compilerName: 'server'}
    }).tree

  test.each(['a.md', 'a.mdx'])('%s is spelled as its preprocessor would', (name) => {
    const [heading, note, code] = tree(
      {[name]: '## x {#id}\r\n\r\n:::note Title\r\nText\r\n:::\r\n\r\n```\r\n:::note Title\r\n```'},
      `::include[${name}#id]`
    ).children
    expect(heading.children).toMatchObject([{type: 'text', value: 'x {#id}'}])
    expect(note).toMatchObject({type: 'containerDirective', children: [{data: {directiveLabel: true}}, {}]})
    expect(code.value).toBe(':::note Title')
  })

  test('a .md partial that holds MDX is read as MDX, as its pages are', () => {
    const {children} = tree({'a.md': "import Tabs from '@theme/Tabs'\n\n<Tabs>\n  a\n</Tabs>"})
    expect(children).toMatchObject([{type: 'mdxjsEsm'}, {name: 'Tabs'}])
    expect(tree({'a.md': '<Big>\n\n{ a b'}).children).toMatchObject([{name: 'big'}])
  })

  test('`as=mdx` says so anywhere', async () => {
    expect((await mdx('::include[a.md]{as=mdx}', {'a.md': 'Is {1 + 1}'})).html).toBe('<p>Is 2</p>')
  })
})

test('a partial’s line of only JSX gets no paragraph, as on a page', async () => {
  const text = '<details>\n<summary>More</summary>\n\nText\n</details>\n'
  const {html} = await mdx('::include[./a.mdx]', {'a.mdx': text})
  expect(html).toBe('<details><summary>More</summary><p>Text</p></details>')
})
