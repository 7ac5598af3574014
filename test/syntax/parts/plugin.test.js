import remarkGfm from 'remark-gfm'
import remarkQuilt from 'remark-quilt'
import remarkParts from 'remark-quilt/parts'
import {expect, test} from 'vitest'
import {remark, run, sketch, toHtml, toMarkdown} from '../../support/pipeline.js'

test('alone, it splits the root', () => {
  expect(toHtml([remarkParts], 'a\n|||\nb')).toBe(
    '<div data-part="1"><p>a</p></div><div data-part="2"><p>b</p></div>'
  )
})

test.each([
  [
    '---\na: 1\n---\na\n|||\nb\n\n---\nid: s\n---\nc\n|||',
    'yaml part("a") part("b") section#s(part("c") part())'
  ],
  ['a\n\n±s\n|||\nb\n±s', '"a" segment#s(part() part("b"))'],
  [
    '- a\n|||\n> b\n|||  \n<img src="a">\n|||\nc',
    'part(list(listItem("a"))) part(blockquote("b")) part(html) part("c")'
  ],
  ['| a |\n| - |\n\n|||\n| b |\n| - |', 'part(table) part(table)'],
  ['> ±s\n> a\n> |||\n> b\n> ±s', 'blockquote(segment#s(part("a") part("b")))'],
  ['a ||| b\n||||\n||| c', '"a ||| b\\n||||\\n||| c"']
])('%j', (text, expected) => {
  const {tree, messages} = run([remarkGfm, remarkQuilt], text)
  expect(sketch(tree)).toBe(expected)
  expect(messages).toEqual([])
})

test('in a list item with no region it stays text, with a warning', () => {
  const text = '- a\n  |||\n  b\n'
  expect(run([remarkParts], text)).toMatchObject({
    tree: remark([]).parse(text),
    messages: ['2:3 warning marker-misplaced']
  })
})

test.each([
  '%%',
  '+++',
  '***',
  '---',
  '===',
  '* * *',
  '>>>',
  '- cut -',
  '<!-- part -->',
  '§',
  '🧵',
  'NEXT',
  '# #',
  '```',
  '$.^'
])('the separator %j', (separator) => {
  const plugins = [[remarkQuilt, {parts: {separator}}]]
  const text = `a\n${separator}\n> b\n\n___\n\n${separator}\n\n- c\n\n~~~~\n${separator}\n~~~~\n\n|||\n`
  const expected = 'part("a") part(blockquote("b") thematicBreak) part(list(listItem("c")) code "|||")'
  expect(sketch(run(plugins, text).tree)).toBe(expected)
  expect(sketch(run(plugins, toMarkdown(plugins, text)).tree)).toBe(expected)

  const escaped = `&#${separator.codePointAt(0)};${[...separator].slice(1).join('')}\n`
  expect(run(plugins, toMarkdown(plugins, escaped)).data.regions).toEqual([])
})

test.each(['', ' ', 'a\nb', 3])('the separator %j throws', (separator) => {
  expect(() => remark([[remarkParts, {separator}]]).freeze()).toThrow(/expected one line of text/)
})

test('an empty first part is placed at its separator in the outline', () => {
  const point = {line: 2, column: 1, offset: 1}
  expect(run([remarkParts], '\n|||\n\nRight.\n').data.regions[0].position).toEqual({start: point, end: point})
})
