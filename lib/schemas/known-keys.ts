import {isRecord} from '../values/json.js'
import type {Path} from '../yaml/read.js'

/** The keys that a JSON Schema describes for the object at `path` in `value`. Good enough for a suggestion. */
export function knownKeys(schema: unknown, value: unknown, path: Path): string[] {
  let schemas = branches(schema, value, schema)
  let current = value
  for (const step of path) {
    current = valueAt(current, [step])
    schemas = schemas.flatMap(({properties, items}) =>
      branches(valueAt(properties, [step]) ?? items, current, schema)
    )
  }
  return [
    ...new Set(schemas.flatMap(({properties}) => (isRecord(properties) ? Object.keys(properties) : [])))
  ]
}

export function valueAt(value: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (parent, step) =>
      typeof parent === 'object' && parent && Object.hasOwn(parent, step)
        ? Reflect.get(parent, step)
        : undefined,
    value
  )
}

/** A schema and all that it combines, less the branches whose `const` the value contradicts. */
function branches(schema: unknown, value: unknown, root: unknown, room = 8): Record<string, unknown>[] {
  if (!isRecord(schema) || room === 0) return []
  const contradicts = Object.entries(isRecord(schema.properties) ? schema.properties : {}).some(
    ([key, property]) => isRecord(property) && 'const' in property && valueAt(value, [key]) !== property.const
  )
  if (contradicts && schema !== root) return []
  const target = typeof schema.$ref === 'string' ? valueAt(root, schema.$ref.split('/').slice(1)) : undefined
  const inner = [schema.oneOf, schema.anyOf, schema.allOf, schema.then, target].flat()
  return [schema, ...inner.flatMap((branch) => branches(branch, value, root, room - 1))]
}
