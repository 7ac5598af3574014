import {subtreeGuard} from '../author/make-guards.js'
import {type Entry, walk} from '../tree/entry.js'
import {positionAfter, type Script} from './script.js'

/** For each node that a replacement is about to destroy, the id of the replaced node. */
export type Doomed = Map<string, string>

/**
 * A node that the target has below a replaced one is created anew, so its id must be free by then.
 * If it lives elsewhere, it is moved in, to be destroyed along with the rest.
 */
export function gatherDoomed(script: Script, roots: readonly Entry[]): Doomed {
  const {draft, target} = script
  const doomed: Doomed = new Map()
  function doom(id: string, rootId: string): void {
    for (const entry of walk(draft, id)) doomed.set(entry.id, rootId)
  }

  for (const root of roots) doom(root.id, root.id)
  for (const root of roots) {
    for (const {id} of walk(target, root.id)) {
      if (doomed.has(id) || !draft.get(id)) continue
      script.move(id, root.id, {atStart: true})
      doom(id, root.id)
    }
  }
  return doomed
}

/** Replaces each root, and then inserts what the replacements could not hold. */
export function replaceNodes(script: Script, roots: readonly Entry[], doomed: Doomed): void {
  const {base, draft, target} = script
  for (const root of roots) {
    const isFree = ({id}: Entry) => !base.get(id) || (base.entry(id).owned && doomed.get(id) === root.id)
    const node = script.subtree(root, isFree)
    script.add({kind: 'replaceSubtree', nodeId: root.id, node, guards: [subtreeGuard(draft, root.id)]})
  }

  for (const root of roots) {
    const lastChild = new Map<string | null, string>()
    for (const entry of walk(target, root.id)) {
      if (!draft.get(entry.id)) script.insert(entry, positionAfter(lastChild.get(entry.parentId)), () => true)
      lastChild.set(entry.parentId, entry.id)
    }
  }
}
