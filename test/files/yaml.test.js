import remarkMdx from 'remark-mdx'
import remarkQuilt from 'remark-quilt'
import {describe, expect, test} from 'vitest'
import {readYaml} from '../../dist/lib/yaml/read.js'
import {writeYaml} from '../../dist/lib/yaml/write.js'
import {withFiles} from '../support/files.js'
import {run, toHtml} from '../support/pipeline.js'

const quilt = [[remarkQuilt, {errors: 'report'}]]
/** `_` stands for a non-breaking space, and `~` for a narrow one. */
const spaced = (text) => text.replaceAll('_', '\u00A0').replaceAll('~', '\u202F')

describe('merge keys', () => {
  test('merge as in Astro and Docusaurus', () => {
    const yaml = 'a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  x: 3\n  <<: [*a, *b]\nd:\n  <<: *a\n  <<: *b'
    expect(readYaml(yaml).value).toMatchObject({c: {x: 3, y: 1, z: 2}, d: {x: 1, y: 1, z: 2}})
  })

  test('a key that is really `<<` is written so that it stays one', () => {
    const value = {'<<': {a: 1}, b: '<<'}
    expect(readYaml(writeYaml(value)).value).toEqual(value)
  })

  test.each([
    'a: &a\n  <<: *a',
    'a:\n  <<: 1',
    `k0: &k0 {a: 1}\n${Array.from({length: 40}, (_, n) => `k${n + 1}: &k${n + 1} {<<: [*k${n}, *k${n}]}`).join('\n')}`
  ])('a merge that cannot end is refused: %#', (yaml) => {
    expect(readYaml(yaml).problem).toMatchObject({
      ruleId: 'yaml-syntax',
      reason: expect.not.stringMatching(/stack/)
    })
  })
})

test.each([
  ['a: !!binary aGk=', 'aGk='],
  ['a: !!set {x, y}', {x: null, y: null}],
  ['a: !!omap [x: 1]', [{x: 1}]],
  ['a: !!timestamp 2026-01-01', '2026-01-01'],
  ['%YAML 1.1\n--- \na: !!binary aGk=', 'aGk='],
  ['a: !!str 1.10', '1.10']
])('%j is plain data', (yaml, a) => expect(readYaml(yaml).value).toStrictEqual({a}))

test.each([
  ['title_: A', {title: 'A'}],
  ['title~: A', {title: 'A'}],
  ['title_:_A_', {title: 'A'}],
  ['my title_: {a~: 1}', {'my title': {a: 1}}],
  ['"a_": "b_: c"', {a_: 'b_: c'}],
  ['a:\n__b:_1\n__c:\n__-_x\n__-_y_z', {a: {b: 1, c: ['x', 'y_z']}}],
  ['a:\n  - Note_:_ici', {a: ['Note_:_ici']}],
  ['a: |\n  Prix:_12_\n  -_x\n  _b: c\n  _\n  d_: e\nb:_1', {a: 'Prix:_12_\n-_x\n_b: c\n_\nd_: e\n', b: 1}],
  ['a:_>-\n__Prix:_12\nb: 1', {a: 'Prix:_12', b: 1}],
  ['a:\n  - b: |\n      x:_1\n    c:_2\n  - |\n    y:_3\n  -_4', {a: [{b: 'x:_1\n', c: 2}, 'y:_3\n', 4]}],
  ['a: "Voir\n  prix_: 12"\nb:_1', {a: 'Voir prix_: 12', b: 1}],
  ['"a":\n  b:_1', {a: {b: 1}}]
])('non-breaking spaces in %j', (yaml, value) => {
  for (const end of ['\n', '\r\n', '\r'])
    expect(readYaml(spaced(yaml).replaceAll('\n', end)).value).toEqual(
      JSON.parse(spaced(JSON.stringify(value)))
    )
})

test('a space before the colon of a section is named', () => {
  expect(run(quilt, spaced('A\n\n---\nid_: a\n---\n')).file.messages[0].reason).toMatch(
    /space before the colon/
  )
  expect(run(quilt, spaced('A\n\n---\n\nnote_: du texte.\n\n---\n')).messages).toEqual([])
})

test.each(['1.10', '007', '1e3', '0x10', '12345678901234567890'])('the id %s keeps its spelling', (id) => {
  expect(toHtml(quilt, `A\n\n---\nid: ${id}\n---\n`)).toContain(`id="${id}"`)
  expect(toHtml([[remarkQuilt, {keyedBlocks: {}}]], `@id ${id.replace(/^0.*/, `"${id}"`)}\n\nA\n`)).toContain(
    `id="${id}"`
  )
  expect(readYaml(`id: 2\nsize: 1.10`).value).toEqual({id: 2, size: 1.1})
})

test.each([
  ['lists', (depth) => `a: ${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}`],
  ['items', (depth) => `a:\n${'- '.repeat(depth - 1)}x`],
  ['keys', (depth) => Array.from({length: depth}, (_, level) => `${' '.repeat(level)}a:`).join('\n')]
])('nested %s are refused by the limit', (_, nest) => {
  expect(readYaml(nest(100)).problem).toBeUndefined()
  for (const depth of [101, 3000]) expect(readYaml(nest(depth)).problem.reason).toMatch(/over 100 levels/)
})

describe('text between two rules at the top of a file', () => {
  const reasons = (text) => {
    const cwd = withFiles({'b.md': text})
    const page = run(quilt, text).file.messages
    const partial = run(quilt, {cwd, path: 'a.md', value: '::include{file="b.md"}'}).file.messages
    return [page, partial].map((messages) => messages.map(({reason}) => reason).join('\n'))
  }

  test.each([
    ['---\n\nQuestions? [Ask us](/help).\n\n---\n', /key/],
    ['---\n\n- one\n- two\n\n---\n', /key/],
    ['---\n\n# First\n\n---\n\n# Second\n', /`# First`.*comment/],
    ['---\r\n## First\r\n---\r\n', /`## First`.*comment/],
    ['---\n\nNote: mind the gap.\n\n---\n', /`Note: mind the gap.`.*not shown/],
    ['---\ntitle: A\n\n# Heading\n\n---\n', /`# Heading`.*comment/],
    ['---\ntitle: A\n...\n\n# Heading\n\n---\n', /`\.\.\.`.*hides/],
    ['---\ntitle: A\n...\n\nText.\n\n---\n', /`\.\.\.`.*hides/]
  ])('%j gets a message in a page and in a partial', (text, reason) => {
    expect(reasons(text)).toEqual([expect.stringMatching(reason), expect.stringMatching(reason)])
  })

  test.each([
    '---\n---\n',
    '---\n# draft: true\n---\n',
    '---\n# About this page\n\ntitle: A\n\n# More keys\n\nb: 1\n---\n',
    '---\n\ntitle: A\n\n---\n',
    '---\nTitle: A\n...\n---\n',
    '---\ntext: |\n  ...\n\n  # A\n\n---\n'
  ])('%j is front matter', (text) => expect(reasons(text)).toEqual(['', '']))

  test('a section that lacks its closing line does not swallow a heading in silence', () => {
    expect(run(quilt, 'A\n\n---\nid: a\n\n# Title\n\n---\n').messages).toEqual([
      '6:1 warning section-near-miss'
    ])
  })

  test('MDX pages are checked too', () => {
    expect(run([remarkMdx, ...quilt], '---\n\n# A\n\n---\n').messages).toEqual([
      '3:1 warning front-matter-near-miss'
    ])
  })
})
