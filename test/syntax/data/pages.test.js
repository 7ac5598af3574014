import path from 'node:path'
import remarkFrontmatter from 'remark-frontmatter'
import remarkQuilt from 'remark-quilt'
import remarkImports from 'remark-quilt/imports'
import {builtInPageParserSchemas as preset} from 'remark-quilt/schemas'
import {expect, test} from 'vitest'
import {withFiles} from '../../support/files.js'
import {markdownProcessor, run, toMarkdown} from '../../support/pipeline.js'

const files = {
  'words.yaml': '- $5\n- ${import-first-line:parts/title.txt}',
  'parts/title.txt': 'Rates\nmore',
  'parts/n.json': '4',
  'parts/raw.txt': '${import:n.json}',
  'parts/grid.md':
    '±ok\n["${import:n.json}", "${import-text:raw.txt}"]\n±ok\n\n±bad\n"${import:gone.json}"\n±bad'
}
const input = (value, more) => ({cwd: withFiles({...files, ...more}), path: 'page.md', value})
const read = (value, options, more) => run([[remarkQuilt, options]], input(value, more))

test('front matter, sections and JSON segments are expanded before their schemas', () => {
  const text = `---
title: Our \${import-first-line:parts/title.txt}, $$1 or $2
description: \${version}
keywords: \${import:words.yaml}
---

---
layout: feature-grid
id: \${import-first-line:/parts/title.txt}
columns: \${import:parts/n.json}
---

±json
{"a": "\${import:words.yaml}"}
±json
|||
\${import:parts/n.json}`
  const sections = {pageSchema: preset.pageFrontMatterSchema, sectionSchema: preset.sectionFrontMatterSchema}
  const {data, messages, file, tree} = read(text, {sections})
  expect(messages).toEqual([])
  expect(data.matter).toEqual({
    title: 'Our Rates, $1 or $2',
    description: '${version}',
    keywords: ['$5', 'Rates']
  })
  expect(data.regions).toMatchObject([
    {id: 'Rates', attributes: {columns: 4}, regions: [{regions: [{value: {a: ['$5', 'Rates']}}]}, {}]}
  ])
  expect(JSON.stringify(tree.children[1].children[1])).toContain('${import:parts/n.json}')
  expect(data.dependencies.map((name) => path.basename(name)).sort()).toEqual([
    'n.json',
    'title.txt',
    'words.yaml'
  ])
  expect(data.dependencies[0].startsWith(file.cwd.replaceAll('\\', '/'))).toBe(true)
})

test('data without a macro is left alone', () => {
  const matter = {a: '$$x$$', b: '${HOME}', c: '${port:8080}', d: '${report}'}
  expect(read(`---\n${JSON.stringify(matter)}\n---`)).toMatchObject({data: {matter}, messages: []})
})

test('in a partial, paths start there, text is expanded once, and only what is taken counts', () => {
  const {data, messages} = read('::include[parts/grid.md]', {errors: 'report'})
  expect(data.regions[0].value).toEqual([4, '${import:n.json}'])
  expect(messages).toEqual(['1:1 error file-missing'])
  expect(read('::include[parts/grid.md]').thrown.reason).toMatch(
    /^In parts\/grid.md:5:1: .*`parts\/gone.json`/
  )
  expect(
    read(
      '::include[parts/both.md#s]',
      {},
      {'parts/both.md': '---\nt: x\n---\n\n---\nid: t\nn: ${import:gone}\n---\n\n---\nid: s\n---\nx'}
    ).messages
  ).toEqual([])
})

test.each([
  ['${import:gone.json}', 'file-missing', /^In `b.0`: Cannot find/],
  ['${import:../x.json}', 'file-outside-root', /outside `root`/],
  ['${import:parts/title.txt}', 'data-syntax', /^In `b.0` → parts\/title.txt: /],
  ['${import:bad.yml}', 'data-syntax', /invalid YAML.* at 2:1/],
  ['${import:loop.json}', 'data-cycle', /loop.json → loop.json/],
  ['${improt:a.json}', 'data-macro', /did you mean `import`/],
  ['x ${import:parts/n.json}', 'data-macro', /whole string/],
  ['${import-text:parts/title.txt', 'data-macro', /expected `}`/]
])('%s is an error at its place', (macro, ruleId, reason) => {
  const more = {'bad.yml': 'a: 1\na: 2', 'loop.json': '["${import:loop.json}"]'}
  const yaml = `a: 1\nb:\n  - ${macro}`
  const {messages, thrown, data} = read(`---\n${yaml}\n---\n\n---\n${yaml}\n---`, {}, more)
  expect(messages).toEqual([`4:5 error ${ruleId}`, `10:5 error ${ruleId}`])
  expect(thrown.reason).toMatch(reason)
  expect(data.matter.b).toEqual([macro])
})

test('the limits and `load` are the plugin’s', async () => {
  const text = '---\na: ${import:words.yaml}\n---'
  expect(read(text, {imports: {maxDepth: 0}}).thrown.reason).toMatch(/`maxDepth`/)
  expect(read(text, {imports: {maxPageSize: 9}}).thrown.reason).toMatch(/`maxPageSize`/)
  const twice = (name) => JSON.stringify(Array(2).fill(`\${import:${Number(path.basename(name)) + 1}}`))
  const load = (name) => (name.endsWith('/30') ? '1' : twice(name))
  expect(read('---\na: ${import:0}\n---', {imports: {load}}).messages).toEqual(['2:1 error data-limit'])
  const file = await markdownProcessor([[remarkQuilt, {imports: {load: async () => '7'}}]]).process(text)
  expect(file.data.quilt.matter).toEqual({a: 7})
})

test.each([[[remarkImports]], [[remarkImports, remarkFrontmatter]], [[remarkQuilt]]])(
  'flat Markdown has the values %#',
  (plugins) => {
    expect(toMarkdown(plugins, input('---\nb: 1 # kept\na: ${import:parts/n.json}\n---\n\nText'))).toBe(
      '---\nb: 1 # kept\na: 4\n---\n\nText\n'
    )
  }
)

test('a host’s own front matter is expanded too, and its dates stay dates', () => {
  const frontmatter = {a: '${import:parts/n.json}', day: new Date(0)}
  run([remarkQuilt], {...input('Text'), data: {astro: {frontmatter}}})
  expect(frontmatter).toEqual({a: 4, day: new Date(0)})
})
