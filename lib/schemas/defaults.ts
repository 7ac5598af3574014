/**
 * Fills in the defaults of a JSON Schema. Ajv's own option misses a default that stands behind a `$ref`, skips the
 * branches of `anyOf` and `oneOf`, and yet lets some branches that fail leave their defaults in the value.
 */

import {isRecord, toJson} from '../values/json.js'
import type {CompiledSchema} from './compile.js'
import type {JsonSchema} from './subschemas.js'

interface Filling {
  compiled: CompiledSchema
  /** Whether the branch of a union that fits adds its defaults. */
  entersUnions: boolean
  /** The schemas whose default is being filled in. A recursive schema would otherwise never end. */
  open: readonly unknown[]
}

/** A copy of the value with the defaults. It is plain JSON, since JSON Schema knows a date only as text. */
export function withDefaults(compiled: CompiledSchema, input: unknown, entersUnions: boolean): unknown {
  const value = toJson(input)
  fill(compiled.root, value, {compiled, entersUnions, open: []})
  return value
}

function fill(schema: unknown, value: unknown, filling: Filling): void {
  if (!isRecord(schema) || typeof value !== 'object' || value === null) return
  const {subschemas, errorsAt} = filling.compiled
  const fits = (step: string, candidate: unknown): boolean =>
    errorsAt(`${subschemas.pointerOf(schema)}/${step}`, candidate).length === 0

  if (Array.isArray(value)) fillItems(schema, value, filling)
  else fillProperties(schema, value as Record<string, unknown>, filling)
  for (const inner of [subschemas.targetOf(schema), ...listOf(schema.allOf)]) fill(inner, value, filling)
  if (schema.if !== undefined) fill(fits('if', value) ? schema.then : schema.else, value, filling)

  for (const keyword of filling.entersUnions || schema.discriminator ? ['oneOf', 'anyOf'] : []) {
    const branches = listOf(schema[keyword])
    const fitsWhenFilled = (branch: unknown, index: number): boolean => {
      const copy = toJson(value)
      fill(branch, copy, filling)
      return fits(`${keyword}/${index}`, copy)
    }
    const branch =
      branches.find((_, index) => fits(`${keyword}/${index}`, value)) ?? branches.find(fitsWhenFilled)
    fill(branch, value, filling)
  }
}

function fillProperties(schema: JsonSchema, value: Record<string, unknown>, filling: Filling): void {
  const named = new Map(entriesOf(schema.properties))
  for (const [key, item] of Object.entries(value)) {
    const patterns = entriesOf(schema.patternProperties).filter(([pattern]) =>
      new RegExp(pattern, 'u').test(key)
    )
    for (const [, inner] of patterns) fill(inner, item, filling)
    if (named.has(key)) fill(named.get(key), item, filling)
    else if (patterns.length === 0) fill(schema.additionalProperties, item, filling)
  }
  for (const [key, inner] of named) if (!Object.hasOwn(value, key)) setDefault(inner, value, key, filling)
  for (const [key, inner] of [...entriesOf(schema.dependentSchemas), ...entriesOf(schema.dependencies)])
    if (Object.hasOwn(value, key)) fill(inner, value, filling)
}

function fillItems(
  {items, prefixItems, additionalItems}: JsonSchema,
  value: unknown[],
  filling: Filling
): void {
  const [first, rest] = Array.isArray(items) ? [items, additionalItems] : [listOf(prefixItems), items]
  for (const [index, item] of value.entries()) fill(first[index] ?? rest, item, filling)
  for (const [index, inner] of first.entries())
    if (index === value.length) setDefault(inner, value, index, filling)
}

function setDefault(schema: unknown, parent: object, key: PropertyKey, filling: Filling): void {
  const found = filling.open.includes(schema) ? undefined : defaultOf(schema, filling.compiled)
  if (found === undefined) return
  const value = toJson(found)
  fill(schema, value, {...filling, open: [...filling.open, schema]})
  // An assignment would take `__proto__` for the prototype.
  Object.defineProperty(parent, key, {value, enumerable: true, writable: true, configurable: true})
}

function defaultOf(schema: unknown, compiled: CompiledSchema): unknown {
  if (!isRecord(schema)) return undefined
  if (schema.default !== undefined) return schema.default
  return [compiled.subschemas.targetOf(schema), ...listOf(schema.allOf)]
    .map((inner) => defaultOf(inner, compiled))
    .find((value) => value !== undefined)
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [])
const entriesOf = (value: unknown): [string, unknown][] => (isRecord(value) ? Object.entries(value) : [])
