export const exitCodes = {fine: 0, content: 1, usage: 2} as const

/** The command was called wrongly. It is printed on one line, without a stack. */
export class UsageError extends Error {
  override name = 'UsageError'
}

/** Keeps the highest code of a run. */
export function exitWith(code: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), code)
}
