import {InvalidPointerError, InvalidSchemaError} from '../errors.js'
import type {ValueAdapter} from '../types/tree.js'
import {isPlainObject} from './json.js'
import {pathToPointer, pointerToKeys} from './pointer.js'

/** What a schema says of one place in `attrs`, and of the places below it. */
export interface Rule {
  adapter?: ValueAdapter
  atomic?: boolean
  below: Map<string, Rule>
}

/** The rule for the whole `attrs` of each node type. */
export type Rules = ReadonlyMap<string, Rule>

export function ruleAt(rule: Rule | undefined, keys: readonly string[]): Rule | undefined {
  return keys.reduce((above, key) => above?.below.get(key), rule)
}

/** Whether the value is compared, hashed and set as one. */
export function isWhole(rule: Rule | undefined): boolean {
  return rule !== undefined && (rule.atomic === true || rule.adapter !== undefined)
}

export function compileSchema(schema: unknown): Rules {
  if (schema === undefined) return new Map()
  const types = isPlainObject(schema) ? (schema.types ?? {}) : undefined
  if (!isPlainObject(types)) throw new InvalidSchemaError('Expected a schema of the form `{types: {…}}`')
  const rules = new Map<string, Rule>()
  for (const [type, entry] of Object.entries(types)) {
    if (entry !== undefined) rules.set(type, compileType(type, entry))
  }
  return rules
}

function compileType(nodeType: string, entry: unknown): Rule {
  const fault = (message: string, path?: string) =>
    new InvalidSchemaError(`Schema of \`${nodeType}\`: ${message}`, {nodeType, path})
  if (!isPlainObject(entry)) throw fault('expected an object')
  const {atomicPaths = [], adapters = {}} = entry
  if (!Array.isArray(atomicPaths)) throw fault('expected `atomicPaths` to be an array of paths')
  if (!isPlainObject(adapters)) throw fault('expected `adapters` to be an object keyed by pointers')

  const root: Rule = {below: new Map()}
  try {
    // Atomic paths go first, so that any rule met on the way belongs to another of them.
    for (const pointer of Array.from(atomicPaths, pathToPointer)) {
      const rule = addRule(root, pointer)
      if (rule.below.size > 0 || crossesAtomic(root, pointer)) {
        throw fault(`the atomic path \`${pointer}\` overlaps another`, pointer)
      }
      rule.atomic = true
    }
    for (const [pointer, adapter] of Object.entries(adapters)) {
      if (adapter === undefined) continue
      if (!isAdapter(adapter)) {
        const shape = '{equals, hash?, clone?, codec?: {codecId, serialize, deserialize}}'
        throw fault(`expected the adapter at \`${pointer}\` to be \`${shape}\``, pointer)
      }
      addRule(root, pointer).adapter = adapter
    }
  } catch (error) {
    throw error instanceof InvalidPointerError ? fault(error.message) : error
  }
  return root
}

function addRule(root: Rule, pointer: string): Rule {
  return pointerToKeys(pointer).reduce((above, key) => {
    const rule = above.below.get(key) ?? {below: new Map()}
    above.below.set(key, rule)
    return rule
  }, root)
}

function crossesAtomic(root: Rule, pointer: string): boolean {
  let rule: Rule | undefined = root
  for (const key of pointerToKeys(pointer)) {
    if (rule?.atomic) return true
    rule = rule?.below.get(key)
  }
  return rule?.atomic === true
}

function isAdapter(value: unknown): value is ValueAdapter {
  const isFunction = (member: unknown) => typeof member === 'function'
  const {equals, hash = equals, clone = equals, codec} = Object(value)
  const {codecId, serialize, deserialize} = Object(codec)
  return (
    [equals, hash, clone].every(isFunction) &&
    (codec === undefined || (typeof codecId === 'string' && [serialize, deserialize].every(isFunction)))
  )
}
