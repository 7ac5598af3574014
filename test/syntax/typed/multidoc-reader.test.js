import fc from 'fast-check'
import {parseMultidoc} from 'remark-quilt/readers'
import {expect, test} from 'vitest'
import {noise, runs} from '../../support/documents.js'

const args = (line) => parseMultidoc(`--- t ${line}`).blocks[0].args

test('a post is its preamble and its blocks', () => {
  const text = [
    'title: Herons\nseen: 2021-04-03T06:15\n',
    '--- markdown\n\n# At the weir\n',
    '--- photo_strip caption:"early light!" rows:2\n\na.jpg\n',
    '--- code language:lua\n--- markdown\nEnd.\n'
  ].join('\n')
  const expected = {
    blocks: [
      {type: 'markdown', args: {}, content: '\n# At the weir\n\n'},
      {type: 'photo_strip', args: {caption: 'early light!', rows: '2'}, content: '\na.jpg\n\n'},
      {type: 'code', args: {language: 'lua'}, content: ''},
      {type: 'markdown', args: {}, content: 'End.\n\n'}
    ],
    title: 'Herons',
    seen: new Date('2021-04-03T06:15Z')
  }
  expect(parseMultidoc(text)).toStrictEqual(expected)
  expect(parseMultidoc(`\uFEFF${text.replaceAll('\n', '\r\n')}`)).toStrictEqual(expected)
  expect(parseMultidoc('--- a').blocks[0].content).toBe('')
})

test.each([
  [
    'a:true b:yes c:"on" d:false e:no f:off g:Yes',
    {a: true, b: true, c: true, d: false, e: false, f: false, g: 'Yes'}
  ],
  ['a:  1 a:2\tb:c:d\u00A0e:constructor ', {a: '2', b: 'c:d', e: 'constructor'}],
  [String.raw`a:'b "c"' d:"\"\\" e:"" f:g"h`, {a: 'b "c"', d: '"\\', e: '', f: 'g"h'}],
  ['a:2020-02-03T04:05:06 b:2020-02-03', {a: new Date('2020-02-03T04:05:06Z'), b: '2020-02-03'}],
  ['a:2020-02-03T04:05Z b:2020-02-30T04:05', {a: '2020-02-03T04:05Z', b: '2020-02-30T04:05'}]
])('the arguments %s', (line, expected) => {
  expect(args(line)).toEqual(expected)
})

test('the preamble has timestamps at any depth, and times without seconds at the top', () => {
  const text =
    'a: yes\nb: "2020-02-03T04:05"\nc: "2020-02-03"\nd: [2020-02-03, 2020-02-03T04:05]\ne: |\n  ```\n--- t'
  expect(parseMultidoc(text)).toEqual({
    a: 'yes',
    b: new Date('2020-02-03T04:05Z'),
    c: '2020-02-03',
    d: [new Date('2020-02-03'), '2020-02-03T04:05'],
    e: '```\n',
    blocks: [{type: 't', args: {}, content: ''}]
  })
})

test.each(['---', '---a', '---  a', '--- !a', ' --- a', '```diff\n--- a/b\n```', '~~~\n--- a\n~~~'])(
  '%j is content',
  (text) => {
    expect(parseMultidoc(`--- t\n${text}`).blocks).toEqual([{type: 't', args: {}, content: `${text}\n`}])
  }
)

test.each([
  ['a: 1\n--- t wide', 'typed-arguments', 2, 7],
  ['--- t a:', 'typed-arguments', 1, 7],
  ['--- t a-b:1', 'typed-arguments', 1, 7],
  ['--- a-b', 'typed-arguments', 1, 6],
  ['--- t a:"b\\"', 'typed-arguments', 1, 9],
  ['a: 1\nblocks: 2', 'reserved-key', 2, 1],
  ['words\n--- t', 'yaml-mapping', 1, 1],
  ['- a', 'yaml-mapping', 1, 1],
  ['2020-02-03', 'yaml-mapping', 1, 1],
  ['a: 1\na: 2', 'yaml-syntax', 2, 1],
  ['a: !!js/function "function () {}"', 'yaml-syntax', 1, 4]
])('%j is refused', (text, ruleId, line, column) => {
  expect(() => parseMultidoc(text)).toThrow(expect.objectContaining({ruleId, line, column}))
})

test('`__proto__` is a key like any other', () => {
  const result = parseMultidoc('__proto__: {a: 1}\n--- t __proto__:b')
  expect(result.a).toBeUndefined()
  expect(Object.keys(result)).toContain('__proto__')
  expect(Object.entries(result.blocks[0].args)).toEqual([['__proto__', 'b']])
})

test('any string gives blocks or a message of ours', () => {
  const pieces = fc.oneof(noise, fc.constantFrom('\n--- t', ' a:', '"', "'", '\\', '\n'))
  fc.assert(
    fc.property(fc.constantFrom('', '--- t\n'), fc.array(pieces), (start, list) => {
      let outcome
      try {
        outcome = Array.isArray(parseMultidoc(start + list.join('')).blocks)
      } catch (error) {
        outcome = error.source === 'remark-quilt' || error
      }
      expect(outcome).toBe(true)
    }),
    runs(500)
  )
})

test('refuses what is not a string', () => {
  expect(() => parseMultidoc(undefined)).toThrow(TypeError)
})
