import {VFile} from 'vfile'
import {type Problem, record} from '../messages/problem.js'
import {quote} from '../messages/wording.js'

/** A reader has no file to report on, so it throws the message that a plugin would record. */
export function refuse(problem: Problem): never {
  throw record(new VFile(), {...problem, severity: 'error'})
}

export function requireText(value: unknown, reader: string): asserts value is string {
  if (typeof value === 'string') return
  const found = value instanceof Uint8Array ? 'bytes' : quote(value)
  throw new TypeError(`Unexpected ${found} as the text for \`${reader}\`, expected a string`)
}
