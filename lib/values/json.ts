/** Data is cloned, compared and serialised by recursion, here and in every host. */
export const deepestData = 100

/** Also true for a cycle. */
export function isTooDeep(value: unknown, room = deepestData): boolean {
  if (typeof value !== 'object' || value === null) return false
  return room === 0 || Object.values(value).some((item) => isTooDeep(item, room - 1))
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** JSON text for anything a schema can put out: a date as ISO text, a set as a list, a map as an object. */
export function toJsonText(value: unknown): string {
  const text = JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'bigint') return String(item)
    if (item instanceof Map) return Object.fromEntries(item)
    return item instanceof Set ? [...item] : item
  })
  return text ?? 'null'
}

export function toJson<Value>(value: Value): Value {
  return JSON.parse(toJsonText(value))
}
