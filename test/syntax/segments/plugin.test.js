import remarkDirective from 'remark-directive'
import remarkSegments from 'remark-quilt/segments'
import {expect, test} from 'vitest'
import {remark, run, sketch, toHtml, toMarkdown} from '../../support/pipeline.js'

const read = (text) => run([remarkSegments], text)

test('a Markdown body', () => {
  expect(toHtml([remarkSegments], '±hero\n# One; 5 ± 2\n±hero')).toBe(
    '<div data-segment="hero"><h1>One; 5 ± 2</h1></div>'
  )
})

test.each([
  ['±a\none\n±b\ntwo\n±b\n±a', 'segment#a("one" segment#b("two"))'],
  ['  ±côté 2 \r\n- one\r\n±co\u0302te\u0301 2', 'segment#côté 2(list(listItem("one")))'],
  ['±a\n```\n±a\n```\n±a', 'segment#a(code)'],
  ['±a\n{n: 1}\n±a', 'segment#a("{n: 1}")'],
  ['±__proto__\n±__proto__', 'segment#__proto__()']
])('%j', (text, expected) => {
  expect(sketch(read(text).tree)).toBe(expected)
  expect(read(text).messages).toEqual([])
})

test.each([
  ['{"n": [1,\n\n    2]}', {n: [1, 2]}],
  ['[\n  "*a*"\n]', ['*a*']],
  ['-4', -4],
  ['null', null],
  ['false', false],
  ['""', '']
])('the JSON body %j is a value, and is written as it was', (body, value) => {
  const text = `±a\n${body}\n±a\n`
  const {tree, data} = read(text)
  expect(tree.children).toMatchObject([{type: 'segment', id: 'a', children: [], data: {value}}])
  expect(data.regions[0].value).toEqual(value)
  expect(toMarkdown([remarkSegments], text)).toBe(text)
})

test('JSON between two segments of one name is not a third', () => {
  expect(sketch(read('±a\none\n±a\n42\n±a\ntwo\n±a').tree)).toBe('segment#a("one") "42" segment#a("two")')
})

test.each([
  ['one\n±a\ntwo', ['2:1 warning segment-unclosed']],
  ['one\n±a\ntwo\n\n```\n±a\n```', ['2:1 warning segment-unclosed']],
  ['±a\n> one\n> ±a', ['1:1 warning segment-unclosed', '3:3 warning segment-unclosed']],
  ['one\n±5 mm\n\n- ±5 mm', []]
])('%j stays exactly the text that it is', (text, messages) => {
  const result = read(text)
  expect(result.tree).toStrictEqual(remark([]).parse(text))
  expect(result.messages).toEqual(messages)
})

test('a JSON body cannot run out of a directive', () => {
  const plugins = [remarkDirective, remarkSegments]
  expect(sketch(run(plugins, ':::a\n±x\n1\n:::\n±x').tree)).toBe('containerDirective("±x\\n1") "±x"')
})

test('broken JSON and crossed segments are reported', () => {
  expect(read('±a\n{"n": 1,}\n±a').messages).toEqual(['1:1 warning segment-json'])
  expect(read('±a\n±b\n±a\n±b').messages).toEqual(['3:1 error marker-crossed'])
})
