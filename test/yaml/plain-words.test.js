import fc from 'fast-check'
import {expect, test} from 'vitest'
import {readPlainWords} from '../../dist/lib/yaml/plain-words.js'
import {readYamlValue} from '../../dist/lib/yaml/read.js'
import {runs} from '../support/documents.js'

const keys = fc.constantFrom(
  'a',
  'b',
  'id',
  'Title',
  'my-key_2',
  'true',
  'Null',
  'toString',
  '__proto__',
  '<<',
  '1'
)
const first = fc.constantFrom(
  'word',
  'Été',
  '日本',
  'true',
  'false',
  'True',
  'null',
  'NULL',
  'no',
  'e3',
  '1',
  '.inf',
  '"'
)
const more = fc.constantFrom(
  ' ',
  'b',
  '2',
  '!',
  '&a',
  "'",
  '(',
  ')',
  ',',
  '.',
  '/',
  '?',
  ' - ',
  ':',
  ' #',
  '\u00A0',
  '\r'
)
const lines = fc
  .tuple(keys, first, fc.array(more, {maxLength: 3}))
  .map(([key, word, rest]) => `${key}: ${word}${rest.join('')}`)

test('what is read without the library is what the library reads', () => {
  let read = 0
  fc.assert(
    fc.property(fc.array(lines, {minLength: 1, maxLength: 2}), (list) => {
      const value = readPlainWords(list.join('\n'))
      if (!value) return
      read++
      expect({value}).toEqual(readYamlValue(list.join('\n')))
    }),
    runs(3000)
  )
  expect(read).toBeGreaterThan(runs(3000).numRuns / 50)
})
