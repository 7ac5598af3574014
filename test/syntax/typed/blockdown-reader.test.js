import {parse as original} from '@saibotsivad/blockdown'
import fc from 'fast-check'
import {parseBlockdown} from 'remark-quilt/readers'
import {expect, test} from 'vitest'
import {noise, runs} from '../../support/documents.js'

const blocks = (text) => parseBlockdown(text).blocks
const markdown = (content) => ({name: 'markdown', content})

test('Markdown with front matter is a document already, and its HTML is content', () => {
  expect(blocks('---\ntitle: Tides\n---\n\nWords.\n\n<div class="mermaid">\n  pie\n</div>\n')).toStrictEqual([
    {name: 'frontmatter', content: 'title: Tides'},
    markdown('\nWords.\n\n<div class="mermaid">\n  pie\n</div>\n')
  ])
})

test('every block can be named, the first one too', () => {
  expect(
    blocks('---!yaml\ntitle: Tides\n\n---!md\n\nWords.\n\n---!mermaid[wide]\n\npie\n\t"a" : 9\n')
  ).toStrictEqual([
    {name: 'yaml', content: 'title: Tides\n'},
    {name: 'md', content: '\nWords.\n'},
    {name: 'mermaid', metadata: 'wide', content: '\npie\n\t"a" : 9\n'}
  ])
})

test.each([
  ['---!a', {name: 'a'}],
  ['---!a\n', {name: 'a', content: ''}],
  ['---!a#b', {name: 'a', id: 'b'}],
  ['---!a[c]', {name: 'a', metadata: 'c'}],
  ['---!a#b[c]', {name: 'a', id: 'b', metadata: 'c'}],
  ['---!a#[]', {name: 'a'}],
  ['---! a b! # c#d [ #e[1] ] ', {name: 'a b!', id: ' c#d ', metadata: ' #e[1] '}],
  ['---!a[\n  b=1\n---!c\n```\n] \n]\nd', {name: 'a', metadata: '  b=1\n---!c\n```\n] ', content: 'd'}],
  ['---!a[\n]', {name: 'a'}],
  ['---!a[\nb\n', {name: 'a', metadata: 'b\n'}],
  ['\uFEFF---!a[\r\nb\r\n]\r\nc\r\n', {name: 'a', metadata: 'b', content: 'c\n'}],
  ['---!a[b\rc]\nd\r---!e', {name: 'a', metadata: 'b\rc', content: 'd\r---!e'}]
])('%j is one block', (text, block) => {
  expect(parseBlockdown(text)).toStrictEqual({blocks: [block], warnings: []})
})

test.each([
  ['---', [{name: 'frontmatter'}]],
  ['---\n---', [{name: 'frontmatter'}, {name: 'markdown'}]],
  [
    '---\na\n---!b\n---\nc',
    [
      {name: 'frontmatter', content: 'a'},
      {name: 'b', content: '---\nc'}
    ]
  ],
  ['---\n```\n---\n---!b', [{name: 'frontmatter', content: '```'}, {name: 'markdown'}, {name: 'b'}]],
  ['--- \na\n---', [markdown('--- \na\n---')]]
])('front matter in %j', (text, expected) => {
  expect(blocks(text)).toStrictEqual(expected)
})

test.each([
  '```\n---!a\n---!\n```',
  '  ~~~\n---!a\n  ~~~',
  '````\n```\n---!a',
  '```\n~~~\n---!a',
  ' ---!a',
  '> ---!a'
])('%j holds no marker, in a block of any name', (text) => {
  expect(parseBlockdown(`---!csv\n${text}`)).toEqual({blocks: [{name: 'csv', content: text}], warnings: []})
})

test.each(['```a```', '    ```', '- ```\n  a\n  ```', '<!--', '<pre>'])('%j hides no marker', (text) => {
  expect(blocks(`${text}\n---!a`)).toEqual([markdown(text), {name: 'a'}])
})

test('a line that is no marker stays content, with a warning', () => {
  const {blocks, warnings} = parseBlockdown('---\n---!\n---\n---!#a\n---!b[c')
  expect(blocks.map(({content}) => content)).toEqual(['---!', '---!#a\n---!b[c'])
  expect(warnings).toEqual([
    {line: '---!', code: 'UNPARSEABLE_MARKER', index: 1},
    {line: '---!#a', code: 'UNPARSEABLE_MARKER', index: 3},
    {line: '---!b[c', code: 'UNPARSEABLE_MARKER', index: 4}
  ])
})

test('agrees with the original wherever that has no defect', () => {
  const line = fc.constantFrom(
    ...['', 'text', '---', '- item', '> quote', '<div>', '# Title', ']', '```\n---!x\n```'],
    ...['---!md', '---!a#b', '---! a [c d]', '---!a[]', '---!a#b[\n k\n---!x\n]']
  )
  const texts = fc
    .tuple(fc.constantFrom('lead', '---\na: 1', '---!a\n'), fc.array(line), fc.constantFrom('\n', '\r\n'))
    .map(([first, rest, ending]) => [first, ...rest].join('\n').replaceAll('\n', ending))
  fc.assert(
    fc.property(texts, (text) => {
      expect(parseBlockdown(text)).toEqual(original(text))
    }),
    runs(1000)
  )
})

test('any string is read, and no word is lost', () => {
  const texts = fc
    .array(fc.oneof(noise, fc.constantFrom('\n---!', '[', ']', '#', '\r')))
    .map((list) => list.join(''))
  const count = (text) => text.split('text').length
  fc.assert(
    fc.property(texts, (text) => {
      expect(count(JSON.stringify(blocks(text).flatMap(Object.values).map(encodeURI)))).toBe(count(text))
    }),
    runs(500)
  )
})

test('refuses what is not a string', () => {
  expect(() => parseBlockdown(new Uint8Array())).toThrow(/bytes .* expected a string/)
})
