/**
 * Turns Ajv's errors into issues. For an `anyOf` or `oneOf` that fails, Ajv lists the errors of every branch and then
 * the union's own, with nothing to say which belong together. So each branch is checked again by itself. If the
 * value was clearly meant for one branch, that branch's issues are reported. Otherwise one issue names the choices.
 */

import type {ErrorObject} from 'ajv'
import {alternatives, quote} from '../messages/wording.js'
import type {CompiledSchema} from './compile.js'
import type {Issue} from './schema.js'
import {stepsOf} from './subschemas.js'

interface JsonIssue extends Issue {
  keyword: string
  /** The types that would do, if the value has another. */
  types?: string[]
}

export function toIssues(errors: readonly ErrorObject[], compiled: CompiledSchema): JsonIssue[] {
  const groups: JsonIssue[][] = []
  const rest = errors.filter(({keyword}) => keyword !== 'if')
  for (let error = rest.pop(); error; error = rest.pop()) {
    const branches = branchErrors(error, compiled)
    if (!branches) {
      groups.push([toIssue(error)])
      continue
    }
    for (const inner of branches.flat().reverse()) if (isSame(inner, rest.at(-1))) rest.pop()
    const issues = branches.map((branch) => toIssues(branch, compiled))
    groups.push(unionIssues(issues, stepsOf(error.instancePath)))
  }
  return groups.reverse().flat()
}

function branchErrors(
  error: ErrorObject,
  {subschemas, errorsAt}: CompiledSchema
): ErrorObject[][] | undefined {
  const {keyword, schema, parentSchema, data, instancePath} = error
  const pointer = parentSchema && subschemas.pointerOf(parentSchema)
  if ((keyword !== 'anyOf' && keyword !== 'oneOf') || pointer === undefined) return undefined
  return (schema as unknown[]).map((_, index) =>
    errorsAt(`${pointer}/${keyword}/${index}`, data).map((inner) => ({
      ...inner,
      instancePath: instancePath + inner.instancePath
    }))
  )
}

function isSame(left: ErrorObject, right: ErrorObject | undefined): boolean {
  return (
    left.instancePath === right?.instancePath &&
    left.keyword === right.keyword &&
    left.message === right.message
  )
}

function unionIssues(branches: JsonIssue[][], path: string[]): JsonIssue[] {
  const one = (message: string, more?: Partial<JsonIssue>): JsonIssue[] => [
    {path, keyword: 'anyOf', message, ...more}
  ]
  if (branches.some((issues) => issues.length === 0))
    return one('must fit only one of the choices in `oneOf`, but fits several')

  const isHere = (issue: JsonIssue): boolean => issue.path.length === path.length
  const values = branches.map((issues) => issues.find((issue) => isHere(issue) && issue.allowed)?.allowed)
  if (values.every(Boolean))
    return one('is not one of the allowed values', {allowed: [...new Set(values.flat())]})
  const types = branches.map((issues) => issues.find((issue) => isHere(issue) && issue.types)?.types)
  const ofRightType = branches.filter((_, index) => !types[index])
  if (ofRightType.length === 0) {
    const all = [...new Set(types.flatMap((names) => names ?? []))]
    return one(`must be ${all.join(' or ')}`, {types: all})
  }

  // A key with one allowed value, such as a layout, tells which branch was meant.
  const tags = ofRightType.map((issues) =>
    issues.find((issue) => issue.path.length === path.length + 1 && issue.allowed?.length === 1)
  )
  const meant = ofRightType.filter((_, index) => !tags[index])
  const [tag] = tags
  if (meant.length === 0 && tag && tags.every((other) => other?.path.at(-1) === tag.path.at(-1)))
    return [{...tag, allowed: [...new Set(tags.flatMap((other) => other?.allowed ?? []))]}]

  const choices = meant.length > 0 ? meant : ofRightType
  const [first = []] = choices
  const common = first.filter((issue) =>
    choices.every((issues) => issues.some((other) => wordsOf(other, 0) === wordsOf(issue, 0)))
  )
  if (common.length > 0) return common
  const missing = choices.map(
    ([issue, second]) => issue?.keyword === 'required' && !second && issue.path.slice(path.length).join('.')
  )
  if (missing.every(Boolean)) return one(`must have the key ${alternatives([...new Set(missing)])}`)
  const ways = choices.map((issues) => issues.map((issue) => wordsOf(issue, path.length)).join(' and '))
  return one(`must fit one of several choices: either ${[...new Set(ways)].join(', or ')}`)
}

/** An issue as a clause, with its path from the given depth on. */
function wordsOf({path, message, keyword, unknownKey, allowed}: JsonIssue, depth: number): string {
  const name = path.length > depth ? quote(path.slice(depth).join('.')) : 'it'
  if (keyword === 'required') return `${name} is needed`
  if (unknownKey) return `${name} must be left out`
  return `${name} ${allowed ? `must be ${alternatives(allowed)}` : message}`
}

function toIssue({instancePath, keyword, params, message = 'is not valid'}: ErrorObject): JsonIssue {
  const path = stepsOf(instancePath)
  const unknown: unknown = params.additionalProperty ?? params.unevaluatedProperty
  const key: unknown = unknown ?? params.missingProperty ?? params.tag
  return {
    path: typeof key === 'string' ? [...path, key] : path,
    keyword,
    message,
    unknownKey: unknown !== undefined,
    allowed: params.allowedValues ?? ('allowedValue' in params ? [params.allowedValue] : undefined),
    ...(keyword === 'type' && {types: String(params.type).split(',')})
  }
}
