import {expect, test} from 'vitest'
import {typeCheck} from '../support/types.js'

test('a parser’s results have the types of its schemas', () => {
  expect(typeCheck(new URL('types', import.meta.url))).toEqual({status: 0, output: ''})
})
