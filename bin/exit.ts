import {getSystemErrorMap} from 'node:util'
import {printNote} from './terminal.js'

export const exitCodes = {fine: 0, content: 1, usage: 2} as const

/** The command was called wrongly. It is printed on one line, without a stack. */
export class UsageError extends Error {
  override name = 'UsageError'
}

/** Keeps the highest code of a run. */
export function exitWith(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code)
}

/** Ends a command that could not go on. Only a fault in the program itself is thrown on, with its stack. */
export function failWith(thrown: unknown): void {
  if (!(thrown instanceof Error)) throw thrown
  const {errno, path, syscall} = thrown as NodeJS.ErrnoException
  const isContent = 'toProblem' in thrown
  if (!isContent && !syscall && !(thrown instanceof UsageError)) throw thrown
  const cause = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]
  printNote(`error: ${cause && path ? `Cannot use \`${path}\`: ${cause}` : thrown.message}`)
  exitWith(isContent ? exitCodes.content : exitCodes.usage)
}
