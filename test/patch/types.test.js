import {expect, test} from 'vitest'
import {typeCheck} from '../support/types.js'

test('right paths and values compile, and wrong ones do not', () => {
  expect(typeCheck(new URL('types', import.meta.url))).toEqual({status: 0, output: ''})
})
