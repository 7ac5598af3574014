import {relative} from 'pathe'
import type {VFile} from 'vfile'
import type {VFileMessage} from 'vfile-message'

/** One line that terminals and editors link to its place. `lineOf` turns the host's line into the file's. */
export function describe(file: VFile, message: VFileMessage, lineOf = (line: number) => line): string {
  const name = file.path ? relative(file.cwd, file.path) : '<no file>'
  const place = message.line ? `:${lineOf(message.line)}:${message.column ?? 1}` : ''
  return `${name}${place}  ${message.fatal ? 'error' : 'warning'}  ${message.reason}  ${message.ruleId}`
}
