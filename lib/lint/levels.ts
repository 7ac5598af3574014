import {relative, resolve} from 'pathe'
import type {VFile} from 'vfile'
import {isRecord} from '../values/json.js'
import type {Rule} from '../values/options.js'

const levels = [false, true, 'off', 'warn', 'error'] as const

export type Levels = Readonly<Record<string, (typeof levels)[number]>>

export const isLevels: Rule = {
  expected: 'a map of rule ids to `false`, `true`, `"off"`, `"warn"` or `"error"`',
  test: (value) => isRecord(value) && Object.values(value).every((level) => levels.includes(level as never))
}

/** Drops the messages of rules that are off, and sets the severity of the others. */
export function applyLevels(file: VFile, given: Levels): void {
  // A partial is no page, so it needs no front matter.
  const all: Levels = isPartial(file) ? {...given, 'page-schema': false} : given
  file.messages = file.messages.filter((message) => {
    const {source, ruleId = ''} = message
    const level = source === 'remark-quilt' && Object.hasOwn(all, ruleId) ? all[ruleId] : true
    if (level === 'warn' || level === 'error') message.fatal = level === 'error'
    return level !== false && level !== 'off'
  })
}

function isPartial({cwd, path}: VFile): boolean {
  return Boolean(path) && /(?:^|\/)_/.test(relative(resolve(cwd), resolve(cwd, path)))
}
