import type {Pair} from './compare.js'
import {findUnmoved} from './fewest-moves.js'
import {positionAfter, type Script} from './script.js'

/**
 * Inserts and moves. Each node goes after its previous sibling, so that one must be placed first:
 * inserts come before the moves, but for those that wait for one.
 */
export function placeNodes(script: Script, kept: readonly Pair[]): void {
  const {base, draft} = script
  const unmoved = new Map<Pair, Set<string>>()
  const waiting = new Map<string | undefined, () => void>()

  for (const {before, after, parent, index} of kept) {
    if (!parent || parent.sameChildren) continue
    const {id} = after
    const parentId = parent.after.id
    const previousId = parent.after.childIds[index - 1]
    const position = positionAfter(previousId)

    if (before) {
      if (!unmoved.has(parent))
        unmoved.set(parent, findUnmoved(parent.before?.childIds ?? [], parent.after.childIds))
      if (!unmoved.get(parent)?.has(id)) waiting.set(id, () => script.move(id, parentId, position))
      continue
    }

    // A node that came with its parent's insert is in place already.
    const insert = () => draft.get(id) || script.insert(after, position, (entry) => !base.get(entry.id))
    if (!draft.get(id) && (waiting.has(previousId) || !draft.get(parentId))) waiting.set(id, insert)
    else insert()
  }

  // In document order, a node's new ancestors are all in place before it moves, so no move makes a cycle.
  for (const place of waiting.values()) place()
}
