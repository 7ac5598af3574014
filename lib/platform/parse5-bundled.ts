import * as Parse5 from 'parse5'

export function parse5(): typeof Parse5 {
  return Parse5
}
