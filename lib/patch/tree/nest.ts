import type {MaterializedNode} from '../types/tree.js'
import {cloneValue} from '../values/copy.js'
import type {Entry} from './entry.js'
import type {Snapshot} from './snapshot.js'

/** The nested form of a snapshot. */
export function nest<Types>(snapshot: Snapshot, includeHidden = true): MaterializedNode<Types> {
  const pending: [Entry, MaterializedNode][] = []

  function open(entry: Entry, belowHidden: boolean): MaterializedNode {
    const {id, type, attrs, hidden, owned} = entry
    const rule = snapshot.rules.get(type)
    // JSON is frozen and so can be shared, but an adapter's value, such as a date, could be changed.
    const node: MaterializedNode = {id, type, attrs: rule ? cloneValue(attrs, rule) : attrs, children: []}
    if (hidden || belowHidden) node.state = hidden ? {hidden, explicitlyHidden: true} : {hidden: true}
    if (owned) node.state = {...node.state, patchOwned: true}
    if (entry.childIds.length > 0) pending.push([entry, node])
    return node
  }

  const root = open(snapshot.entry(snapshot.rootId), false)
  for (const [entry, node] of pending) {
    for (const id of entry.childIds) {
      const child = snapshot.entry(id)
      if (includeHidden || !child.hidden) node.children.push(open(child, node.state?.hidden === true))
    }
  }
  return root as MaterializedNode<Types>
}
