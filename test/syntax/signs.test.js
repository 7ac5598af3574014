import remarkQuilt from 'remark-quilt'
import {unified} from 'unified'
import {expect, test} from 'vitest'
import {hasSign, signs} from '../../dist/lib/syntax/signs.js'
import {suiteOf} from '../../dist/plugins/attach.js'
import {markdownNoise, randomNumbers} from '../support/markdown-noise.js'

const {grammars} = suiteOf(unified().use(remarkQuilt).freeze())

test('every syntax that is on by default has a sign', () => {
  const names = grammars.map(({name}) => name.replace(/-matter$/, ''))
  expect(Object.keys(signs).sort()).toEqual([...new Set(names)].sort())
})

test('no grammar reads a text that has no sign', () => {
  const random = randomNumbers(1)
  const opened = new Set()
  const missed = []
  for (let count = 0; count < 20_000; count++) {
    // A few lines at a time, so that one marker's sign does not cover for another's.
    const lines = markdownNoise(random, ['markers']).join('').split('\n')
    const source = lines.slice(0, 1 + (count % 4)).join('\n')
    const readers = grammars.filter((grammar) =>
      grammar.open({source, mdx: count % 2 > 0, frontMatter: false})
    )
    for (const {name} of readers) opened.add(name)
    if (readers.length > 0 && !hasSign(source)) missed.push(source)
  }
  expect(missed).toEqual([])
  expect([...opened].sort()).toEqual(Object.keys(signs).sort())
})

test.each([
  'Text\n\n---\n\nMore text.',
  '| a | b |\n| --- | --- |\n| c | d |',
  '<!-- a comment -->',
  ':::tip\nMail a@b.c at 10:30.\n:::'
])('ordinary Markdown has no sign: %j', (text) => {
  expect(hasSign(text)).toBe(false)
})
