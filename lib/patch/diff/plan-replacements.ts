import {UnsupportedTransformError} from '../errors.js'
import type {Pair} from './compare.js'

interface Plan {
  /** The topmost nodes that are replaced whole. */
  replaced: Set<Pair>
  /** The nodes that live on from the base or are inserted among those: all that is not below a replaced one. */
  kept: Pair[]
}

export function planReplacements(pairs: Pair[], wanted: Pair[], policy: 'replaceSubtree' | 'error'): Plan {
  const candidates = new Set(wanted)
  /** For each node that was asked about, the nearest node from it upwards that can be replaced in its stead. */
  const hosts = new Map<Pair, Pair>()

  function hostOf(start: Pair): Pair {
    const climbed: Pair[] = []
    let pair = start
    while (pair.parent && !(pair.inPlace && isSourceBacked(pair))) {
      climbed.push(pair)
      pair = hosts.get(pair) ?? pair.parent
    }
    for (const below of climbed) hosts.set(below, pair)
    return pair
  }

  for (const pair of pairs) {
    const {before, after, parent} = pair
    if (before && before.type !== after.type) candidates.add(pair)
    // No move can put a source-backed node under one that a patch created.
    if (parent && isSourceBacked(pair) && !isSourceBacked(parent)) {
      if (policy === 'error') {
        throw new UnsupportedTransformError(
          `The source-backed node \`${after.id}\` cannot move under the patch-owned \`${parent.after.id}\``,
          {nodeId: after.id, parentId: parent.after.id}
        )
      }
      candidates.add(hostOf(parent))
    }
  }

  const replaced = new Set<Pair>()
  if (candidates.size === 0) return {replaced, kept: pairs}
  const covered = new Set<Pair>()
  const kept = pairs.filter((pair) => {
    if (pair.parent && (replaced.has(pair.parent) || covered.has(pair.parent))) {
      covered.add(pair)
      return false
    }
    if (candidates.has(pair)) replaced.add(pair)
    return true
  })
  return {replaced, kept}
}

function isSourceBacked({before}: Pair): boolean {
  return before !== undefined && !before.owned
}
