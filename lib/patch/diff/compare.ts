import type {Entry} from '../tree/entry.js'
import type {Snapshot} from '../tree/snapshot.js'
import {equalValues} from '../values/equal.js'
import type {Rules} from '../values/schema.js'
import {type AttrChange, compareAttrs} from './compare-attrs.js'

/** A node of the target, and its counterpart in the base. */
export interface Pair {
  before: Entry | undefined
  after: Entry
  parent: Pair | undefined
  index: number
  /** Whether it has the same parent and index in both. */
  inPlace: boolean
  sameChildren: boolean
  attrChanges: readonly AttrChange[]
}

const noChanges: readonly AttrChange[] = []

/** The target in document order, without untouched leaves and the inside of subtrees that both trees share. */
export function pairNodes(base: Snapshot, target: Snapshot, rules: Rules): Pair[] {
  const pairs: Pair[] = []
  const pending: Pair[] = []

  function visit(id: string, parent: Pair | undefined, index: number): void {
    const before = base.get(id)
    const after = target.entry(id)
    const rule = rules.get(after.type)
    const edited = before?.type === after.type && !equalValues(before.attrs, after.attrs, rule)
    const sameChildren = before !== undefined && sameIds(before.childIds, after.childIds)
    // Most nodes are leaves with nothing to say.
    if (parent?.sameChildren && sameChildren && after.childIds.length === 0 && !edited) {
      if (before.type === after.type && before.hidden === after.hidden) return
    }
    pending.push({
      before,
      after,
      parent,
      index,
      inPlace: !parent || parent.before?.childIds[index] === id,
      sameChildren,
      attrChanges: edited ? compareAttrs(before.attrs, after.attrs, rule) : noChanges
    })
  }

  visit(target.rootId, undefined, 0)
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    pairs.push(pair)
    if (pair.before === pair.after) continue
    const {childIds} = pair.after
    for (let index = childIds.length - 1; index >= 0; index--) visit(childIds[index] as string, pair, index)
  }
  return pairs
}

function sameIds(left: readonly string[], right: readonly string[]): boolean {
  return left === right || (left.length === right.length && left.every((id, index) => id === right[index]))
}
