import {error, type Place, type Problem} from '../messages/problem.js'
import {alternatives, nearest, quote, suggest} from '../messages/wording.js'
import type {Attributes} from '../regions/nodes.js'
import {type Task, wait} from '../suite/task.js'
import {asWritten, rememberInput} from './as-written.js'
import {isRecord} from './json.js'
import {knownKeys, valueAt} from './known-keys.js'
import type {Issue, Validator} from './schema.js'
import type {Path} from './yaml.js'

export interface Subject {
  ruleId: string
  /** Ends "Unexpected key `x` in …". */
  label: string
  attributes: Attributes
  /** The place of the deepest key along `path`, or of the whole block. Called only for a problem. */
  locate(path: Path): Place | undefined
}

const mostIssues = 100

/** The attributes with the schema's defaults and coercions, or as they were and the problems. */
export function* validate(
  validator: Validator,
  subject: Subject
): Task<{attributes: Attributes; problems: Problem[]}> {
  const input = asWritten(subject.attributes)
  const verdict = yield* wait(validator.validate(input))
  if (verdict.issues) {
    const problems = verdict.issues.slice(0, mostIssues).map((issue) => {
      const {reason, path = issue.path} = explain(issue, input, subject.label, validator)
      return {...error(subject.ruleId, reason, subject.locate(path)), keys: issue.path}
    })
    const distinct = new Map(problems.map((problem) => [problem.reason, problem]))
    return {attributes: subject.attributes, problems: [...distinct.values()]}
  }
  if (!isRecord(verdict.value)) {
    const reason = `Unexpected ${quote(verdict.value)} from the schema for ${subject.label}, expected an object`
    return {attributes: subject.attributes, problems: [error(subject.ruleId, reason, subject.locate([]))]}
  }
  rememberInput(verdict.value, input)
  return {attributes: verdict.value, problems: []}
}

function explain(
  issue: Issue,
  input: Attributes,
  label: string,
  validator: Validator
): {reason: string; path?: Path} {
  const {path, message, allowed} = issue
  if (path.length === 0) return {reason: `Unexpected keys or values in ${label}: ${message}`}
  const name = quote(path.map(String).join('.'))
  const key = String(path.at(-1))
  const parentPath = path.slice(0, -1)
  const known = (): string[] => knownKeys(validator.shape(), input, parentPath)
  if (issue.unknownKey) return {reason: `Unexpected key ${name} in ${label}${suggest(key, known())}`}

  const found = valueAt(input, path)
  const parent = valueAt(input, parentPath)
  if (found === undefined && isRecord(parent)) {
    const valid = new Set(known())
    const typo = nearest(
      key,
      Object.keys(parent).filter((other) => !valid.has(other))
    )
    if (typo !== undefined)
      return {
        reason: `Unexpected key ${quote(typo)} in ${label}, did you mean ${quote(key)}?`,
        path: [...parentPath, typo]
      }
    return {
      reason: `Missing required key ${name} in ${label}${allowed ? `, expected ${alternatives(allowed)}` : ''}`
    }
  }

  const start = `Unexpected ${found === null ? 'empty value' : quote(found)} for ${name} in ${label}`
  const isScalar = typeof found === 'number' || typeof found === 'boolean'
  if (isScalar && /expected string|must be (?:a )?string/i.test(message))
    return {reason: `${start}, expected text: put it in quotes`}
  if (
    typeof found === 'string' &&
    allowed?.some((value) => typeof value !== 'string' && String(value) === found)
  )
    return {reason: `${start}, which is text, expected it without quotes`}
  if (!allowed?.length) return {reason: `${start}: ${message}`}
  const isWord = typeof found === 'string' && allowed.every((value) => typeof value === 'string')
  return {reason: start + (isWord ? suggest(found, allowed) : `, expected ${alternatives(allowed)}`)}
}

/** Makes `locate` lazy: YAML is parsed again, with places, only when something is wrong. */
export function lazyLocator(
  create: () => ((path: Path) => Place | undefined) | undefined,
  whole: Place | undefined
): Subject['locate'] {
  let locate: ReturnType<typeof create>
  return (path) => {
    locate ??= create()
    return locate?.(path) ?? whole
  }
}
