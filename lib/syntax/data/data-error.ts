import {nameOf} from '../../files/paths.js'
import {error, type Place, type Problem} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Path} from '../../yaml/read.js'

export interface DataFault {
  ruleId: string
  /** The absolute paths of the files that led to the fault, the first one first. */
  chain: readonly string[]
  /** The keys that lead to the macro in the first file. */
  keys: Path
  /** A macro is malformed. */
  isSyntax?: boolean
  cause?: unknown
}

/** Why a value cannot be expanded. The reader, the plugin and the command each say it in their own way. */
export class DataError extends Error {
  override name = 'DataError'
  readonly fault: DataFault

  constructor(reason: string, fault: DataFault) {
    super(reason)
    this.fault = fault
  }
}

/** The fault as a message on the first file: it names the key there, and the files after it. */
export function problemOf(
  {message, fault: {ruleId, chain, keys}}: DataError,
  cwd: string,
  place?: Place
): Problem {
  const files = chain.slice(1).map((path) => nameOf(path, cwd))
  const steps = keys.length > 0 ? [quote(keys.join('.')), ...files] : files
  return error(ruleId, steps.length > 0 ? `In ${steps.join(' → ')}: ${message}` : message, place)
}
