import {isJson, isPlainObject} from './json.js'
import type {Rule} from './schema.js'

export function equalValues(left: unknown, right: unknown, rule?: Rule): boolean {
  if (left === right) return true
  // An adapter for dates is not asked to compare one with `null` or a string.
  if (rule?.adapter) return isJson(left) === isJson(right) && rule.adapter.equals(left, right)
  if (Array.isArray(left)) {
    return (
      Array.isArray(right) &&
      left.length === right.length &&
      left.every((item, index) => equalValues(item, right[index], rule?.below.get(String(index))))
    )
  }
  if (!isPlainObject(left) || !isPlainObject(right)) return false
  const keys = Object.keys(left)
  if (keys.length !== Object.keys(right).length) return false
  for (const key of keys) {
    if (!Object.hasOwn(right, key) || !equalValues(left[key], right[key], rule?.below.get(key))) return false
  }
  return true
}
