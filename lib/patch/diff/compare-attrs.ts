import {absent} from '../values/access.js'
import {equalValues} from '../values/equal.js'
import {isPlainObject} from '../values/json.js'
import {pathToPointer} from '../values/pointer.js'
import {isWhole, type Rule} from '../values/schema.js'

/** One changed leaf. Either side can be `absent`. */
export interface AttrChange {
  keys: string[]
  path: string
  before: unknown
  after: unknown
}

/** Plain objects are compared key by key, and all else whole. The changes are in pointer order. */
export function compareAttrs(before: unknown, after: unknown, rule: Rule | undefined): AttrChange[] {
  const changes: AttrChange[] = []
  collect(before, after, rule, [], changes)
  return changes.sort((left, right) => byCodeUnits(left.path, right.path))
}

export function byCodeUnits(left: string, right: string): number {
  return left < right ? -1 : Number(left > right)
}

function collect(
  before: unknown,
  after: unknown,
  rule: Rule | undefined,
  keys: string[],
  changes: AttrChange[]
) {
  if (isPlainObject(before) && isPlainObject(after) && !isWhole(rule)) {
    for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
      const left = Object.hasOwn(before, key) ? before[key] : absent
      const right = Object.hasOwn(after, key) ? after[key] : absent
      if (left !== right) collect(left, right, rule?.below.get(key), [...keys, key], changes)
    }
  } else if (before === absent || after === absent || !equalValues(before, after, rule)) {
    changes.push({keys, path: pathToPointer(keys), before, after})
  }
}
