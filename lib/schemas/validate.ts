import {error, type Place, type Problem, warning} from '../messages/problem.js'
import {alternatives, nearest, quote, suggest} from '../messages/wording.js'
import {type Attributes, asWritten, rememberInput} from '../values/attributes.js'
import {isRecord} from '../values/json.js'
import {type Task, wait} from '../values/task.js'
import type {Path} from '../yaml/read.js'
import {knownKeys, valueAt} from './known-keys.js'
import type {Issue, Validator} from './schema.js'

export interface CheckedData {
  ruleId: string
  /** Ends "Unexpected key `x` in …". */
  label: string
  attributes: Attributes
  /** The place of the deepest key along `path`, or of the whole block. Called only for a problem. */
  locate(path: Path): Place | undefined
}

const mostIssues = 100

/** Gives the attributes with the schema's defaults and coercions. If there are problems, they stay as they were. */
export function* validate(
  validator: Validator,
  subject: CheckedData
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
  const looks = (value: unknown): unknown => (typeof value === 'string' ? value.normalize('NFKC') : undefined)
  const twin = typeof found === 'string' && allowed?.find((value) => looks(value) === looks(found))
  if (twin)
    return {
      reason: `${start}, expected ${quote(twin)}, which looks alike: check for a non-breaking space or decomposed accents`
    }
  if (!allowed?.length) return {reason: `${start}: ${message}`}
  const isWord = typeof found === 'string' && allowed.every((value) => typeof value === 'string')
  return {reason: start + (isWord ? suggest(found, allowed) : `, expected ${alternatives(allowed)}`)}
}

/** Makes `locate` lazy: YAML is parsed again, with places, only when something is wrong. */
export function lazyLocator(
  create: () => ((path: Path) => Place | undefined) | undefined,
  whole: Place | undefined
): CheckedData['locate'] {
  let locate: ReturnType<typeof create>
  return (path) => {
    locate ??= create()
    return locate?.(path) ?? whole
  }
}

const deepest = 8

/** Keys that a lenient schema dropped or ignored, although it knows them in another letter case. */
export function miscasedKeys(validator: Validator, subject: CheckedData, output: Attributes): Problem[] {
  const input = asWritten(subject.attributes)
  return check(input, [])

  function check(value: unknown, path: Path): Problem[] {
    if (path.length > deepest) return []
    if (Array.isArray(value)) return value.flatMap((item, index) => check(item, [...path, index]))
    if (!isRecord(value)) return []
    let known: string[] | undefined
    return Object.entries(value).flatMap(([key, inner]) => {
      const here = [...path, key]
      if (valueAt(output, here) !== undefined && !/^\p{Lu}/u.test(key)) return check(inner, here)
      known ??= knownKeys(validator.shape(), input, path)
      const meant = known.find((name) => name.toLowerCase() === key.toLowerCase())
      if (meant === undefined || known.includes(key)) return []
      const reason = `Unexpected key ${quote(key)} in ${subject.label}, did you mean ${quote(meant)}?`
      return [warning(subject.ruleId, reason, subject.locate(here))]
    })
  }
}
