import {MalformedTreeError, UnsupportedRuntimeValueError} from '../errors.js'
import type {JsonValue, ValueAdapter} from '../types/tree.js'
import {isJson, isPlainObject, isScalar, maxValueDepth, type PlainObject, setOwn} from './json.js'
import {pathToPointer} from './pointer.js'
import type {Rule} from './schema.js'

export interface Envelope {
  $codec: string
  value: JsonValue
}

/** What a copy does with the parts that are not plain JSON. `keys` is the part's place in `attrs`. */
export interface Conversion {
  foreign(value: unknown, rule: Rule | undefined, keys: readonly string[]): unknown
  envelope?(value: Envelope, rule: Rule | undefined, keys: readonly string[]): unknown
  freeze?: boolean
}

export function isEnvelope(value: unknown): value is Envelope {
  return (
    isPlainObject(value) &&
    typeof value.$codec === 'string' &&
    Object.hasOwn(value, 'value') &&
    Object.keys(value).length === 2
  )
}

/** A deep copy. `keys` is used as a stack, and is as it was on return. */
export function convert(value: unknown, rule: Rule | undefined, keys: string[], how: Conversion): unknown {
  if (keys.length > maxValueDepth) {
    throw new MalformedTreeError(`Unexpected value that is circular or over ${maxValueDepth} levels deep`)
  }
  if (isScalar(value)) return value
  if (how.envelope && isEnvelope(value)) return how.envelope(value, rule, keys)
  if (rule?.adapter && !isJson(value)) return how.foreign(value, rule, keys)

  let copy: unknown[] | PlainObject
  if (Array.isArray(value)) {
    copy = value.slice()
    for (let index = 0; index < value.length; index++)
      copy[index] = member(value[index], index, rule, keys, how)
  } else if (isPlainObject(value)) {
    copy = {}
    for (const key of Object.keys(value)) setOwn(copy, key, member(value[key], key, rule, keys, how))
  } else {
    return how.foreign(value, rule, keys)
  }
  return how.freeze ? Object.freeze(copy) : copy
}

function member(
  value: unknown,
  key: string | number,
  rule: Rule | undefined,
  keys: string[],
  how: Conversion
) {
  if (isScalar(value) && keys.length < maxValueDepth) return value
  keys.push(String(key))
  const copy = convert(value, rule?.below.get(String(key)), keys, how)
  keys.pop()
  return copy
}

export function describeValue(value: unknown, keys: readonly string[]): string {
  const kind =
    typeof value === 'number' || value === undefined
      ? String(value)
      : (Object(value).constructor?.name ?? typeof value)
  return `\`${kind}\` at \`${pathToPointer(keys)}\``
}

function cloneForeign(value: unknown, adapter: ValueAdapter): unknown {
  if (adapter.clone) return adapter.clone(value)
  if (adapter.codec) return adapter.codec.deserialize(adapter.codec.serialize(value))
  try {
    const clone = structuredClone(value)
    if (Object.getPrototypeOf(clone) === Object.getPrototypeOf(value)) return clone
  } catch {
    // Not every value can be cloned.
  }
  // Sharing an instance is better than losing its class.
  return value
}

const cloning: Conversion = {
  freeze: true,
  foreign(value, rule, keys) {
    if (rule?.adapter) return cloneForeign(value, rule.adapter)
    throw new UnsupportedRuntimeValueError(
      `Unexpected ${describeValue(value, keys)}, expected JSON or an adapter for it in the schema`,
      {path: pathToPointer(keys)}
    )
  }
}

/** A frozen copy that shares nothing with the original. */
export function cloneValue<Value>(value: Value, rule?: Rule): Value {
  return convert(value, rule, [], cloning) as Value
}
