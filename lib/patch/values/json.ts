import type {JsonObject, JsonValue} from '../types/tree.js'

/** Values are walked by recursion, and `JSON.stringify` gives up not far beyond. Nodes have no such limit. */
export const maxValueDepth = 1000

export type PlainObject = Record<string, unknown>

export function isPlainObject(value: unknown): value is PlainObject {
  if (typeof value !== 'object' || value === null) return false
  const prototype = Object.getPrototypeOf(value)
  // The last test admits objects of another realm.
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
}

export function isScalar(value: unknown): value is string | number | boolean | null {
  return typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value)
}

export function isJson(value: unknown, depth = 0): value is JsonValue {
  if (depth > maxValueDepth) return false
  if (isScalar(value)) return true
  const items = Array.isArray(value) ? value : isPlainObject(value) ? Object.values(value) : undefined
  if (!items) return false
  for (const item of items) if (!isJson(item, depth + 1)) return false
  return true
}

export function isJsonObject(value: unknown): value is JsonObject {
  return isPlainObject(value) && isJson(value)
}

/** Plain assignment of `__proto__` would change the prototype. */
export function setOwn(object: PlainObject, key: string, value: unknown): void {
  if (key in Object.prototype) {
    Object.defineProperty(object, key, {value, enumerable: true, writable: true, configurable: true})
  } else {
    object[key] = value
  }
}

/** Keys in code-unit order, and no spaces. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`
  if (!isPlainObject(value)) return JSON.stringify(value)
  const entries = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${canonicalJson(value[key])}`)
  return `{${entries.join(',')}}`
}
