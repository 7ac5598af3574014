import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import remarkQuiltLint from 'remark-quilt/lint'
import {readSegments} from 'remark-quilt/readers'
import {describe, expect, test} from 'vitest'
import {markdownProcessor, remark, run, sketch, toMarkdown} from '../support/pipeline.js'

const quilt = [[remarkQuilt, {errors: 'report'}]]

describe('HTML that is never closed', () => {
  test.each([
    ['<pre>\ncode\n\n::include{file="a.md"}\n', '4:1'],
    ['A\r\n\r\n<SCRIPT src=a>\r\n\r\n|||\r\n', '5:1'],
    ['<!-- note\n\n---\nid: a\n---\n', '3:1'],
    ['> <div><code>\n> ±a\n> b\n> ±a\n', '2:3'],
    ['<pre>\n\n|||\n\n<pre>b</pre>\n', '3:1']
  ])('names the first marker after it: %j', (text, place) => {
    expect(run(quilt, text).messages).toContain(`${place} warning marker-misplaced`)
  })

  test.each([
    '<pre>\n\n|||\n</pre>\n',
    '<!--\n|||\n-->\n',
    '<div><pre>\n|||\n\n</pre></div>\n',
    '<pre>\n±5 mm\n',
    '|||\n<pre>\ncode\n'
  ])('is not what %j has', (text) => expect(run(quilt, text).messages).toEqual([]))
})

describe('a typed block in JSX', () => {
  const plugins = [remarkMdx, remarkQuiltLint]

  test.each([
    '<Box>\n\n---!md[wide]\n\nHi.\n\n</Box>\n',
    '<A b="$&">\n\n<B>\n\n---!js#x\n\na < b\n\n---!md[continued]\n\n</B>\n\n<C>\n  Text.\n</C>\n\n</A>\n',
    '<>\n\n---!md\n\nHi.\n\n</>\n'
  ])('is written back as it was: %j', (text) => expect(toMarkdown(plugins, text)).toBe(text))

  test('also when the attributes of the element take several lines', () => {
    const text = '<Box a="1" b="2">\n\n---!md#x\n\nHi.\n\n</Box>\n'
    const wrapped = toMarkdown([[remarkMdx, {printWidth: 5}], remarkQuiltLint], text)
    expect(wrapped).toContain('\n  a="1"\n')
    expect(sketch(remark(plugins).parse(wrapped))).toBe('mdxJsxFlowElement(block#x("Hi."))')
  })

  test('is named if it is indented', () => {
    expect(run([remarkMdx, ...quilt], '<Box>\n  ---!md[wide]\n</Box>\n').messages).toEqual([
      '2:3 warning marker-misplaced'
    ])
  })
})

describe('a segment that is nearly JSON', () => {
  test.each([
    ['{“opens”: “09:30”}', /curly quote/],
    ['[“a”, “b”]', /curly quote/],
    ['[\n  {„a“: 1}\n]', /Line 2 has a curly quote/],
    ["{'a': 1}", /single quote/],
    ['["a", "b",]', /comma after the last/],
    [`${'['.repeat(102)}${']'.repeat(102)}`, /over 100 levels/]
  ])('%j is named', (body, reason) => {
    expect(run(quilt, `±a\n${body}\n±a\n`).file.messages).toMatchObject([
      {ruleId: 'segment-json', reason: expect.stringMatching(reason)}
    ])
  })

  test.each(['“Quoted.”', '[“A”, a book](a.md)', '{name}', '[1] A note.'])('%j is prose', (body) => {
    expect(run(quilt, `±a\n${body}\n±a\n`).messages).toEqual([])
  })

  test('the reader tells `onWarning`', async () => {
    const warnings = []
    expect(await readSegments('±a\n{“b”: 1}\n±a', {onWarning: ({ruleId}) => warnings.push(ruleId)})).toEqual({
      a: '{“b”: 1}'
    })
    expect(warnings).toEqual(['segment-json'])
  })
})

test('curly quotes around an argument of a multidoc are quotes', () => {
  const plugins = [[remarkQuilt, {typedBlocks: {dialect: 'multidoc'}}]]
  const {data} = run(plugins, '--- code a:“two words” b:‘it’s’ c:"“x”" d:“open\nx\n')
  expect(data.regions[0].attributes).toEqual({a: 'two words', b: 'it’s', c: '“x”', d: '“open'})
})

test.each([
  ['lint', remarkQuiltLint],
  ['the suite', remarkQuilt]
])('formatting with %s leaves a hand-written overlay as it is', (_, plugin) => {
  const value = ':::set\r\nimage:\r\n  src: a_b.png\r\n:::\r\n\r\n:::insert{after="#a"}\r\n- __a__\r\n:::\r\n'
  const format = (path) => String(markdownProcessor([plugin]).processSync({path, value}))
  expect(format('a.overlay.md')).toBe(value)
  expect(format('a.md')).not.toBe(value)
})
