import type {StandardSchemaV1} from '@standard-schema/spec'
import {isRecord} from '../values/json.js'
import type {Rule} from '../values/options.js'
import type {Path} from '../yaml/read.js'

/** A Standard Schema (Zod, Valibot, ArkType), a JSON Schema, or the path of a JSON Schema in JSON or YAML. */
export type Schema = StandardSchemaV1 | Readonly<Record<string, unknown>> | string

export interface Issue {
  path: Path
  message: string
  /** The last step of the path is a key that the schema does not know. */
  unknownKey?: boolean
  /** The values that would do. */
  allowed?: readonly unknown[] | undefined
}

export type Verdict = {value: unknown; issues?: undefined} | {issues: readonly Issue[]}

export interface Validator {
  /** The schema as the user gave it. */
  schema: object
  /** What the schema seems to ask for, but is not checked. */
  ignored?: readonly string[]
  validate(value: unknown): Verdict | Promise<Verdict>
  /** The schema as JSON Schema, where that is known, to name the nearest valid key. */
  shape(): unknown
}

export function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  return (typeof value === 'function' || isRecord(value)) && '~standard' in value
}

export const isSchema: Rule = {
  expected: 'a Standard Schema, a JSON Schema, or the path of one',
  test: (value) =>
    isStandardSchema(value) ||
    (typeof value === 'string' && value !== '') ||
    (isRecord(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value)))
}
