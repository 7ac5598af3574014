import {subtreeGuard} from '../author/make-guards.js'
import type {Entry} from '../tree/entry.js'
import type {Guard} from '../types/patch.js'
import {absent} from '../values/access.js'
import {hashValue} from '../values/hash.js'
import {isScalar} from '../values/json.js'
import {ruleAt} from '../values/schema.js'
import type {Pair} from './compare.js'
import {type AttrChange, byCodeUnits} from './compare-attrs.js'
import type {Script} from './script.js'

export function editAttrs(script: Script, edited: readonly Pair[]): void {
  for (const pair of edited.toSorted((left, right) => byCodeUnits(left.after.id, right.after.id))) {
    const entry = pair.after
    for (const change of pair.attrChanges) {
      const {keys, path, before, after} = change
      const place = {nodeId: entry.id, path}
      const guarded = before !== absent && {guards: [guardOldValue(script, entry, change)]}
      if (after === absent) script.add({kind: 'removeAttr', ...place, ...guarded})
      else script.add({kind: 'setAttr', ...place, value: script.encode(entry, keys, after), ...guarded})
    }
  }
}

function guardOldValue({draft}: Script, {id: nodeId, type}: Entry, {keys, path, before}: AttrChange): Guard {
  if (path === '') return subtreeGuard(draft, nodeId)
  if (isScalar(before)) return {kind: 'attrEquals', nodeId, path, value: before}
  return {kind: 'attrHash', nodeId, path, hash: hashValue(before, ruleAt(draft.rules.get(type), keys))}
}
