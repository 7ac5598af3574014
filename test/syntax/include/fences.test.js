import remarkQuilt from 'remark-quilt'
import remarkImports from 'remark-quilt/imports'
import {expect, test} from 'vitest'
import {imports, site} from '../../support/import-site.js'

const files = {
  'd/g.md':
    "---\r\na: b\r\n---\r\n# G\r\n\r\n## Two Words\r\n\r\n[a][l]\r\n\r\n### Sub\r\n\r\nb\r\n\r\n# Up\r\n\r\n## What's *new* [1]\r\n\r\nc\r\n\r\n[l]: ./l.md\r\n",
  'd/nested.md': "```js ::importSmallBlock('./d/g.md', '# Up')\n```",
  'd/end.md': 'a\n\nb\n',
  'd/parts.md': '# T\n\n---\nlayout: a\n---\n## A\n\na\n\n|||\n\n## B\n\nb\n',
  'node_modules/p/a.md': 'package',
  'p/a.md': 'folder'
}
const fence = (call, body = '', plugins = imports()) =>
  site(`\`\`\`js ::${call}\n${body}\n\`\`\`\n`, files, plugins, 'docs/page.md')
const words = ({html}) =>
  html
    .replace(/<[^>]+>/g, ' ')
    .trim()
    .replace(/ +/g, ' ')

test.each([
  ["import('./d/g.md', 'heading:has([value=Two Words])', 'heading[depth=3]')", 'Two Words a'],
  ["import('d/g.md', ':root', 'heading[depth=2]')", 'G'],
  ["import('/d/g.md', 'text[value=b]', 'heading[depth=1] ~ heading[depth=1]')", ''],
  ["import('./d/g.md', 'heading:has([value=Up]) ~ paragraph', 'heading')", 'c'],
  ["import('./d/end.md', ':scope:last-child', ':end-of-file')", 'b'],
  ['importBlock("./d/g.md","## Two Words")', 'Two Words a Sub b Up'],
  ["importBlockContent('./d/g.md', '## Two Words')", 'a Sub b Up'],
  ["importSmallBlock('./d/g.md', '## Two Words')", 'Two Words a'],
  ["importSmallBlockContent('./d/g.md', '## What's new [1]')", 'c'],
  ["importSmallBlockContent('./d/g.md', '# G')", ''],
  ["import('./d/nested.md')", 'Up'],
  ["import('p/a.md')", 'package']
])('::%s', (call, expected) => {
  const result = fence(call)
  expect([words(result), result.messages]).toEqual([expected, []])
})

test('URLs stay as they are, and definitions come along', () => {
  expect(fence("importSmallBlockContent('./d/g.md', '## Two Words')").html).toBe(
    '<p><a href="./l.md">a</a></p>'
  )
})

test('headings are found inside regions', () => {
  expect(fence("importBlock('./d/parts.md', '## A')", '', [remarkQuilt]).html).toBe('<h2>A</h2><p>a</p>')
})

test('the language may be left out, but not be another', () => {
  expect(words(site("```::import('d/end.md')\n```", files))).toBe('a b')
  expect(site("```md ::import('d/end.md')\n```", files).tree.children[0].type).toBe('code')
})

test.each([
  ["import('./gone.md')", 'file-missing'],
  ["import('../out.md')", 'file-outside-root'],
  ["import('./d/g.md', 'table')", 'import-selector'],
  ["import('./d/g.md', ':root', 'table')", 'import-selector'],
  ["importBlock('./d/g.md', 'Up')", 'import-fence'],
  ["importBlock('./d/g.md', '## Two')", 'unknown-address'],
  ["importBlok('./d/g.md', '# Up')", 'import-fence'],
  ['import(d/g.md)', 'import-fence']
])('::%s is an error, and stays visible', (call, rule) => {
  const {messages, html} = fence(call)
  expect(messages).toEqual([`1:1 error ${rule}`])
  expect(html).toContain(call)
})

test('a body runs only with allowCode', () => {
  const {messages, reasons} = fence("import('d/end.md')", 'globalThis.hasRun = true')
  expect([messages, globalThis.hasRun]).toEqual([['1:1 error import-code'], undefined])
  expect(reasons[0]).toContain('`allowCode`')
})

test('the global function goes first, on each node in preorder, and the cache keeps no change', () => {
  const seen = []
  const globalReplaceFunction = (node, {index, parent, tree}) => {
    seen.push(`${node.type} ${index} ${parent.type} ${tree.type}`)
    if (node.value) node.value += '1'
    return node
  }
  const body = `exports.any = (node) => {
    if (node.value) node.value += require('node:path').basename('/x/2')
    return node.type === 'paragraph' ? {...node, type: 'heading', depth: 1} : node
  }`
  const result = fence("import('d/end.md')", body, imports({allowCode: true, globalReplaceFunction}))
  expect(seen).toEqual([
    'paragraph 0 root root',
    'text 0 heading root',
    'paragraph 1 root root',
    'text 0 heading root'
  ])
  expect(result.html).toBe('<h1>a12</h1><h1>b12</h1>')
})

test.each(['oops(', 'exports.a = 1', 'exports.a = () => { throw new Error("no") }', 'exports.a = () => 5'])(
  'the body %j is an error',
  (body) => {
    expect(fence("import('d/end.md')", body, imports({allowCode: true})).messages).toEqual([
      '1:1 error import-code'
    ])
  }
)

test('a fence reads GFM in a processor without it, and nothing else does', () => {
  const text = '| a    |\n| ---- |\n| b\\|c |\n\n~~d~~[^e]\n\n* [x] f\n\n[^e]: g\n'
  const build = (value) => site(value, {'a.md': text}, [remarkImports])
  const call = "```js ::import('a.md')\n```\n"
  expect(build(call).markdown).toBe(text)
  expect(build(call).html).toMatch(/<td>b\|c<\/td>.*<del>d<\/del>.*checked/s)
  expect(build(`::include[a.md]\n\n${call}`).html.match(/<table>/g)).toHaveLength(1)
  expect(build('a ~~a~~ b@c.de | `|`\n').markdown).toBe('a ~~a~~ b@c.de | `|`\n')
})
