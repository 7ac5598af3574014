import {isPlainObject, type PlainObject, setOwn} from './json.js'
import {isIndex} from './pointer.js'

export const absent = Symbol('absent')

type Container = PlainObject | unknown[]

function memberOf(value: unknown, key: string): unknown {
  if (Array.isArray(value)) return isIndex(key) && Number(key) < value.length ? value[Number(key)] : absent
  return isPlainObject(value) && Object.hasOwn(value, key) ? value[key] : absent
}

export function readAt(value: unknown, keys: readonly string[]): unknown {
  return keys.reduce(memberOf, value)
}

/** Only objects can gain a member: an array's item must exist. */
export function canWriteAt(value: unknown, keys: readonly string[]): boolean {
  for (const key of keys) {
    const next = memberOf(value, key)
    if (next === absent) return isPlainObject(value)
    value = next
  }
  return true
}

/**
 * Writes `value` at a path that was checked, or removes what is there if it is `absent`.
 * Containers are copied once and noted in `copies`, so many writes to a wide one stay linear.
 */
export function writeAt(
  root: unknown,
  keys: readonly string[],
  value: unknown,
  copies: Set<unknown>
): unknown {
  const last = keys.at(-1)
  if (last === undefined) return value
  const result = writable(root, copies)
  let container = result
  for (const key of keys.slice(0, -1)) {
    const next = writable(memberOf(container, key), copies)
    put(container, key, next)
    container = next
  }
  put(container, last, value)
  return result
}

function writable(value: unknown, copies: Set<unknown>): Container {
  if (copies.has(value)) return value as Container
  const copy = Array.isArray(value) ? [...value] : isPlainObject(value) ? {...value} : {}
  copies.add(copy)
  return copy
}

function put(container: Container, key: string, value: unknown): void {
  if (Array.isArray(container)) {
    if (value === absent) container.splice(Number(key), 1)
    else container[Number(key)] = value
  } else if (value === absent) delete container[key]
  else setOwn(container, key, value)
}
