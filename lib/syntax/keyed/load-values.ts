import {resolve} from 'pathe'
import {FileError} from '../../files/file-error.js'
import type {Loader, ReadScope, TextFile} from '../../files/loader.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {isTooDeep} from '../../values/json.js'
import type {Task} from '../../values/task.js'
import {type KeyLine, parseJson, tooDeep} from './keys.js'

export interface Files {
  loader: Loader
  scope: ReadScope
  /** Where a relative path may lead from, in order. */
  folders: readonly string[]
}

/** The lines again, with a value or a problem for each that names a file. */
export function* loadValues(lines: readonly KeyLine[], files: Files): Task<KeyLine[]> {
  const loaded: KeyLine[] = []
  for (const line of lines) {
    loaded.push(line.file === undefined ? line : {...line, ...(yield* loadValue(line, line.file, files))})
  }
  return loaded
}

function* loadValue(
  {key, place}: KeyLine,
  name: string,
  files: Files
): Task<{value?: unknown; problem?: Problem}> {
  try {
    const {text} = yield* readFirst(name, files)
    if (!name.endsWith('.json')) return {value: text}
    const value = parseJson(text)
    if (value !== undefined) return isTooDeep(value) ? {problem: tooDeep(key, place)} : {value}
    const reason = `Unexpected invalid JSON in ${quote(name)}, so ${quote(`@${key}`)} is left out`
    return {problem: warning('keyed-value', reason, place)}
  } catch (thrown) {
    if (!(thrown instanceof FileError)) throw thrown
    const advice = `The value of ${quote(`@${key}`)} is not JSON, so it names a file; text needs double quotes`
    return {problem: {...thrown.toProblem(place), reason: `${thrown.message}. ${advice}`}}
  }
}

function* readFirst(name: string, {loader, scope, folders}: Files): Task<TextFile> {
  const [first = name, ...others] = new Set(folders.map((folder) => resolve(folder, name)))
  try {
    return yield* loader.read(first, scope)
  } catch (thrown) {
    if (!(thrown instanceof FileError) || thrown.ruleId !== 'file-missing' || name.startsWith('..'))
      throw thrown
    for (const path of others) {
      const file = yield* loader.find(path, scope)
      if (file) return file
    }
    throw thrown
  }
}
