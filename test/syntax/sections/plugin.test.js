import {writeFileSync} from 'node:fs'
import path from 'node:path'
import {type} from 'arktype'
import remarkFrontmatter from 'remark-frontmatter'
import remarkParts from 'remark-quilt/parts'
import remarkSections from 'remark-quilt/sections'
import * as v from 'valibot'
import {describe, expect, test} from 'vitest'
import * as z from 'zod'
import {withFiles} from '../../support/files.js'
import {markdownProcessor, remark, run, sketch, toHtml, toMarkdown} from '../../support/pipeline.js'

const read = (text, options) => run([[remarkSections, options]], text)

describe('syntax', () => {
  test('front matter is the page’s, and each later block opens a section', () => {
    const {tree, data} = read(
      '---\ntitle: T\n---\n\nlead\n\n---\nid: a\nn: 1\n---\n\none\n\n---\n\nlayout: b\n\n---\ntwo\n'
    )
    expect(sketch(tree)).toBe('yaml "lead" section#a("one") section("two")')
    expect(data).toEqual({
      matter: {title: 'T'},
      dependencies: [],
      conflicts: [],
      regions: [
        {
          type: 'section',
          id: 'a',
          attributes: {id: 'a', n: 1},
          regions: [],
          position: {start: {line: 7, column: 1, offset: 24}, end: {line: 12, column: 4, offset: 47}}
        },
        {type: 'section', attributes: {layout: 'b'}, regions: [], position: expect.anything()}
      ]
    })
  })

  test.each([
    ['directly under a paragraph', 'text\n---\nid: a\n---\nmore', '"text" section#a("more")'],
    [
      'directly under a list',
      '- x\n---\nid: a\nlist:\n- 1\n---\nmore',
      'list(listItem("x")) section#a("more")'
    ],
    ['directly under HTML', '<div>\nx</div>\n---\nid: a\n---\nmore', 'html section#a("more")'],
    ['in a quote', '> ---\n>\n> id: a\n> ---\n> in\n\nout', 'blockquote(section#a("in")) "out"'],
    [
      'in a list item with tabs',
      '-\tx\n\n\t---\n\tid: a\n\t---\n\tin\n\nout',
      'list(listItem("x" section#a("in"))) "out"'
    ],
    [
      'with CRLF, a BOM and trailing spaces',
      '\uFEFFx\r\n\r\n--- \r\nid: a \r\n---\t\r\nin',
      '"x" section#a("in")'
    ],
    ['with non-breaking spaces', 'x\n\n---\u00A0\nid:\u00A0a\u00A0\n---\nin', '"x" section#a("in")'],
    ['with a number as id, at the very end', 'x\n\n---\nid: 7\n---', '"x" section#7()']
  ])('a section %s', (_, text, expected) => {
    const {tree, messages} = read(text)
    expect(sketch(tree)).toBe(expected)
    expect(messages).toEqual([])
  })

  test.each([
    ['x\n\n---\nLayout: a\n---\n', '3:1 warning section-near-miss'],
    ['x\n\n---\nlayout:a\n---\n', '3:1 warning section-near-miss'],
    ['x\n\n---\nlayout: a\n\n- item\n', '3:1 warning section-near-miss'],
    ['> ---\n> layout: a\n\n---\n', '1:3 warning section-near-miss'],
    ['x\n\n---\nlayout: a\ntitle: b: c\n---\n', '5:8 error yaml-syntax'],
    ['x\n\n---\nlayout: a\nlayout: b\n---\n', '5:1 error yaml-syntax'],
    ['x\n\n---\nlayout: a\nlist:\n\t- b\n---\n', '6:1 error yaml-syntax'],
    ['x\n\n---\nlayout: &a [*a]\n---\n', '4:1 error yaml-syntax'],
    ['x\n\n---\ntitle: "a\n---\n', '4:10 warning yaml-syntax'],
    ['---\ntitle: a\n\n- item\n', '1:1 warning front-matter-near-miss']
  ])('%j stays Markdown, with a message', (text, message) => {
    const {tree, messages} = read(text)
    expect(messages).toEqual([message])
    expect(tree).toStrictEqual(remark([]).parse(text))
  })

  test('lone CRs end lines in front matter too', () => {
    expect(read('---\ra: 1\rb: 2\r---\r').data.matter).toEqual({a: 1, b: 2})
  })

  test('a blank line above the front matter is named', () => {
    expect(read('\n---\ntitle: T\n---\n').messages).toEqual(['2:1 warning front-matter-near-miss'])
  })

  test('broken front matter is one error, at its place', () => {
    expect(read('---\na: 1\nb: [\n---\n', {pageSchema: z.object({a: z.number()})}).messages).toEqual([
      '3:5 error yaml-syntax'
    ])
  })

  test('where the host has removed the front matter, the first block is a section', () => {
    const file = {value: '---\nid: a\n---\nx', data: {astro: {frontmatter: {title: 'T'}}}}
    const {tree, data} = run([remarkFrontmatter, remarkSections], file)
    expect(sketch(tree)).toBe('section#a("x")')
    expect(data.matter).toEqual({title: 'T'})
  })

  test('an alias bomb is refused', () => {
    const levels = Array.from({length: 12}, (_, n) => `l${n + 1}: &l${n + 1} [${`*l${n},`.repeat(9)}]`)
    expect(read(`x\n\n---\nlayout: &l0 [a]\n${levels.join('\n')}\n---\n`).thrown.reason).toMatch(
      /alias count/
    )
  })

  test('`__proto__` is an ordinary key', () => {
    const {data} = read('x\n\n---\nid: a\n__proto__: {polluted: true}\n---\n', {
      sectionSchema: {type: 'object'}
    })
    expect(Object.keys(data.regions[0].attributes)).toEqual(['id', '__proto__'])
    expect({}.polluted).toBeUndefined()
  })
})

describe('implicit', () => {
  test('takes the text before the first section', () => {
    expect(sketch(read('---\na: 1\n---\nlead\n\n---\nid: a\n---\nx', {implicit: true}).tree)).toBe(
      'yaml section("lead") section#a("x")'
    )
    expect(toHtml([[remarkSections, {implicit: {layout: 'wide'}}]], 'x')).toBe(
      '<section data-layout="wide"><p>x</p></section>'
    )
  })

  test('is not made of definitions and comments, and is not written', () => {
    expect(read('<!-- note -->\n\n[a]: b\n', {implicit: true}).data.regions).toEqual([])
    expect(toMarkdown([[remarkSections, {implicit: true}], remarkParts], 'a\n\n|||\n\nb\n')).toBe(
      'a\n\n|||\n\nb\n'
    )
  })
})

const jsonSchema = {
  type: 'object',
  required: ['layout'],
  additionalProperties: false,
  properties: {
    layout: {enum: ['grid', 'single']},
    columns: {type: 'number', default: 3},
    tags: {type: 'array', items: {type: 'string'}}
  }
}

describe.each([
  [
    'Zod',
    z.strictObject({
      layout: z.enum(['grid', 'single']),
      columns: z.number().default(3),
      tags: z.string().array().optional()
    })
  ],
  [
    'Valibot',
    v.strictObject({
      layout: v.picklist(['grid', 'single']),
      columns: v.optional(v.number(), 3),
      tags: v.optional(v.array(v.string()))
    })
  ],
  ['ArkType', type({'+': 'reject', layout: "'grid' | 'single'", columns: 'number = 3', 'tags?': 'string[]'})],
  ['JSON Schema', jsonSchema]
])('a schema from %s', (_, schema) => {
  const section = (yaml) => read(`x\n\n---\n${yaml}\n---\n`, {sectionSchema: schema})

  test('gives defaults', () => {
    expect(section('layout: grid').tree.children[1].attributes).toEqual({layout: 'grid', columns: 3})
  })

  test('points at an unknown key, and names the nearest', () => {
    expect(String(section('layout: grid\ncolums: 2').thrown)).toBe(
      '5:1-5:7: Unexpected key `colums` in a `grid` section, did you mean `columns`?'
    )
  })

  test('points at a wrong value’s key, or list item', () => {
    expect(section('layout: grid\ncolumns: many').messages).toEqual(['5:1 error section-schema'])
    expect(section('layout: grid\ntags:\n  - a\n  - 2').messages).toEqual(['7:5 error section-schema'])
  })

  test('fails a page without front matter', () => {
    const {thrown} = read('# Title\n', {pageSchema: schema})
    expect(thrown).toMatchObject({
      ruleId: 'page-schema',
      line: 1,
      reason: expect.stringMatching(/`layout`.*does not have/)
    })
  })
})

describe('schemas', () => {
  test('coercions reach attributes, file data stays JSON, and the text stays as written', () => {
    const options = {
      pageSchema: z.object({day: z.coerce.date()}),
      sectionSchema: z.object({n: z.coerce.number(), m: z.number().default(1)})
    }
    const text = '---\nday: 2025-03-09\n---\n\n---\nn: "4" # why\n---\n'
    const {tree, data} = read(text, options)
    expect(tree.children[1].attributes).toEqual({n: 4, m: 1})
    expect(data.matter).toEqual({day: '2025-03-09T00:00:00.000Z'})
    expect(toMarkdown([[remarkSections, options]], text)).toBe(text)
  })

  test('a key inside a quote has its own line and column', () => {
    expect(
      read('> ---\n> layout: grid\n> columns: x\n> ---\n', {sectionSchema: jsonSchema}).messages
    ).toEqual(['3:3 error section-schema'])
  })

  test('a JSON Schema union reports the branch that was meant', () => {
    const branch = (layout, properties) => ({
      properties: {layout: {const: layout}, ...properties},
      additionalProperties: false
    })
    const sectionSchema = {
      oneOf: [branch('grid', {columns: {type: 'number'}}), branch('steps', {variant: {}})]
    }
    const reasons = (yaml) =>
      read(`x\n\n---\n${yaml}\n---\n`, {sectionSchema}).file.messages.map(({reason}) => reason)
    expect(reasons('layout: grid\ncolums: 2')).toEqual([
      'Unexpected key `colums` in a `grid` section, did you mean `columns`?'
    ])
    expect(reasons('layout: step')).toEqual([
      'Unexpected `step` for `layout` in a `step` section, did you mean `steps`?'
    ])
  })

  test('a path is relative to `cwd`, is a dependency, and is read again when it changes', () => {
    const cwd = withFiles({'page.json': '\uFEFF{"required": ["a"]}'})
    const check = () => read({cwd, value: '---\na: 1\n---\n'}, {pageSchema: 'page.json'})
    expect(check()).toMatchObject({messages: [], data: {dependencies: [path.join(cwd, 'page.json')]}})
    writeFileSync(path.join(cwd, 'page.json'), '{"required": ["title"]}')
    expect(check().messages).toEqual(['1:1 error page-schema'])
    expect(read({cwd, value: ''}, {pageSchema: 'gone.json'}).thrown.ruleId).toBe('schema-file')
  })

  test('an asynchronous schema works with `process`', async () => {
    const pageSchema = z.object({a: z.string().refine(async (value) => value === 'ok')})
    const processor = markdownProcessor([[remarkSections, {pageSchema}]])
    await expect(processor.process('---\na: no\n---\n')).rejects.toMatchObject({
      ruleId: 'page-schema',
      line: 2
    })
    expect((await processor.process('---\na: ok\n---\n')).data.quilt.matter).toEqual({a: 'ok'})
  })

  test('all errors are recorded and the first is thrown, unless they are only to be reported', () => {
    const text = 'x\n\n---\nlayout: a\n---\n\n---\nlayout: b\n---\n'
    const both = ['4:1 error section-schema', '8:1 error section-schema']
    expect(read(text, {sectionSchema: jsonSchema})).toMatchObject({
      messages: both,
      thrown: {line: 4, source: 'remark-quilt'}
    })
    expect(read(text, {sectionSchema: jsonSchema, errors: 'report'})).toMatchObject({
      messages: both,
      thrown: undefined
    })
  })

  test.each([
    [{sectionShema: {}}, /did you mean `sectionSchema`/],
    [{pageSchema: 1}, /expected a Standard Schema/],
    [{pageSchema: {type: 'nonsense'}}, /invalid JSON Schema for `pageSchema`/],
    [{errors: 'ignore'}, /`throw` or `report`/],
    [{render: 'a onclick=x'}, /element or component name/]
  ])('the options %j throw at once', (options, reason) => {
    expect(() => remark([[remarkSections, options]]).freeze()).toThrow(reason)
  })
})

test('attributes that a plugin edits are written, and the other lines keep their spelling', () => {
  const edit = () => (tree) => {
    Object.assign(tree.children[1].attributes, {title: 'a\n---\nb: c'})
    tree.children.push({type: 'section', id: 'new', attributes: {Title: 'T'}, children: []})
  }
  const written = toMarkdown([remarkSections, edit], "x\n\n---\nlayout: 'a' # why\n---\n")
  expect(written).toContain("layout: 'a' # why\n")
  expect(read(written).data.regions.map(({attributes}) => attributes)).toEqual([
    {layout: 'a', title: 'a\n---\nb: c'},
    {id: 'new', Title: 'T'}
  ])
})
