import {type Entry, walk} from '../tree/entry.js'
import type {Snapshot} from '../tree/snapshot.js'
import type {Pair} from './compare.js'

/** A changed node that kept its place is replaced whole when it reaches any of these. */
export interface ReplaceThresholds {
  /** Changed leaves in its own `attrs`. */
  changedAttrCountGte?: number
  /** Children that were added, removed, or are at another index. */
  changedChildCountGte?: number
  /** Changed children and types throughout its subtree, over the size of the larger subtree. */
  subtreeChangeRatioGte?: number
}

export function overThreshold(
  base: Snapshot,
  target: Snapshot,
  pairs: Pair[],
  limits: ReplaceThresholds
): Pair[] {
  const reaches = (amount: number, limit: number | undefined) =>
    limit !== undefined && amount > 0 && amount >= limit
  const sizes = limits.subtreeChangeRatioGte === undefined ? [] : [subtreeSizes(base), subtreeSizes(target)]
  const changesBelow = new Map<Pair | undefined, number>()

  // In reverse, so that children are counted before their parent.
  return pairs.toReversed().filter((pair) => {
    const {before, after, parent} = pair
    const children = pair.sameChildren ? 0 : countChangedChildren(before?.childIds ?? [], after, target)
    const changes = (changesBelow.get(pair) ?? 0) + children + (before && before.type !== after.type ? 1 : 0)
    if (changes > 0) changesBelow.set(parent, (changesBelow.get(parent) ?? 0) + changes)
    const size = Math.max(1, ...sizes.map((byId) => byId.get(after.id) ?? 0))
    return (
      pair.inPlace &&
      (reaches(pair.attrChanges.length, limits.changedAttrCountGte) ||
        reaches(children, limits.changedChildCountGte) ||
        reaches(changes / size, limits.subtreeChangeRatioGte))
    )
  })
}

function countChangedChildren(oldIds: readonly string[], after: Entry, target: Snapshot): number {
  const gone = oldIds.filter((id) => target.get(id)?.parentId !== after.id)
  return gone.length + after.childIds.filter((id, index) => id !== oldIds[index]).length
}

function subtreeSizes(tree: Snapshot): Map<string | null, number> {
  const sizes = new Map<string | null, number>()
  for (const {id, parentId} of [...walk(tree, tree.rootId)].reverse()) {
    const size = (sizes.get(id) ?? 0) + 1
    sizes.set(id, size).set(parentId, (sizes.get(parentId) ?? 0) + size)
  }
  return sizes
}
