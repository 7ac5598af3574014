import path from 'node:path'
import remarkQuilt, {remarkSections} from 'remark-quilt'
import {builtInPageParserSchemas as page} from 'remark-quilt/schemas'
import {VFile} from 'vfile'
import {expect, test} from 'vitest'
import * as z from 'zod'
import {cli} from '../support/cli.js'
import {withFiles} from '../support/files.js'
import {remark, run, sketch} from '../support/pipeline.js'

test.each([
  ['[a]: b', 'definition'],
  ['    code', 'code'],
  ['---', 'thematicBreak'],
  ['===', '"==="'],
  ['2. item', 'list(listItem("item"))']
])('%j under a one-line block starts afresh', (line, expected) => {
  const {tree} = run([remarkQuilt], `<!-- block:id=a --> x <!-- end-block:id=a -->\n${line}\n`)
  expect(sketch(tree)).toBe(`block#a("x") ${expected}`)
})

test('a marker ends HTML in a quote whose `>` is indented further', () => {
  const {data, messages} = run([remarkQuilt], '> ±a\n> <div>\n  > ±a\n')
  expect([data.regions.map(({id}) => id), messages]).toEqual([['a'], []])
})

test.each(['---\u00A0\na: b\n---\nx', '\uFEFF---\r\na: b\r\n--- \u00A0\r\nx'])(
  '%j has front matter',
  (text) => {
    const {tree, data, messages} = run([remarkSections], text)
    expect([sketch(tree), data.matter, messages]).toEqual(['yaml "x"', {a: 'b'}, []])
  }
)

test('a key in another letter case is not dropped in silence', () => {
  const schema = z.object({
    tags: z.string().optional(),
    by: z.object({fullName: z.string().optional()}).optional()
  })
  const text = '---\nTags: a\nother: b\n---\n\n---\nby:\n  fullname: c\n---\n'
  const {messages, file} = run([[remarkSections, {pageSchema: schema, sectionSchema: schema}]], text)
  expect(messages).toEqual(['2:1 warning page-schema', '8:3 warning section-schema'])
  expect(file.messages[0].reason).toContain('did you mean `tags`?')
})

test.each([
  ['layout: single\ntitle: 2024', 'expected text: put it in quotes'],
  ['layout: feature-grid\ncolumns: "4"', 'which is text, expected it without quotes']
])('%j is told about quotes', (keys, advice) => {
  const options = {sectionSchema: page.sectionFrontMatterSchema}
  const {file} = run([[remarkSections, options]], `# A\n\n---\n${keys}\n---\n`)
  expect(file.messages.join()).toContain(advice)
})

test('messages outlive a `render` that throws', () => {
  const render = () => {
    throw new Error('Mine')
  }
  const processor = remark([[remarkQuilt, {render}]])
  const file = new VFile('±a\nx\n±a\n\n<!-- end-block:id=b -->\n')
  expect(() => processor.runSync(processor.parse(file), file)).toThrow('Mine')
  expect(file.messages.map(({ruleId}) => ruleId)).toEqual(['marker-stray'])
})

test.each([
  ['page', 1, /Missing required key `description`/],
  ['blog', 1, /Missing required key `author`/],
  ['post', 2, /expected `page` or `blog`/]
])('`--config` with `schemas: %s`', (schemas, status, stderr) => {
  const folder = withFiles({'a.md': '---\ntitle: A\n---\n', 'quilt.json': JSON.stringify({schemas})})
  expect(cli(['build', path.join(folder, 'a.md'), '-c', path.join(folder, 'quilt.json')])).toMatchObject({
    status,
    stderr: expect.stringMatching(stderr)
  })
})
