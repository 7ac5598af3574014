import {createRequire} from 'node:module'
import type * as Parse5 from 'parse5'

let loaded: typeof Parse5 | undefined

/** Few pages have HTML inside a block. `require` defers the parser to the first that does, yet stays synchronous. */
export function parse5(): typeof Parse5 {
  loaded ??= createRequire(import.meta.url)('parse5') as typeof Parse5
  return loaded
}
