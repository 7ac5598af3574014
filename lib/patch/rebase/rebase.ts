import {runPatch} from '../apply/apply.js'
import {makePatch} from '../author/make-patch.js'
import {snapshotOf, toIndexedTree} from '../tree/indexed-tree.js'
import type {PatchConflict, RevisionStatus, TreePatch} from '../types/patch.js'
import type {AnyTypes, IndexedTree} from '../types/tree.js'

export interface RebaseResult<Types = AnyTypes> {
  revision: RevisionStatus
  conflicts: PatchConflict[]
  appliedOpIds: string[]
  skippedOpIds: string[]
  /** The new base with the operations that still apply. */
  preview: IndexedTree<Types>
  /** Those operations, for the new base. Absent when there were operations and all of them conflicted. */
  rebasedPatch?: TreePatch
}

/** The old base is not read: the guards hold all that the patch assumed of it. */
export function rebasePatch<Types>(
  _oldBase: IndexedTree<Types>,
  newBase: IndexedTree<Types>,
  patch: TreePatch
): RebaseResult<Types> {
  const {draft, revision, conflicts} = runPatch(snapshotOf(newBase), patch, {mode: 'preview'})
  const skipped = new Set(conflicts.map(({opId}) => opId))
  const ops = patch.ops.filter(({opId}) => !skipped.has(opId))
  const survives = ops.length > 0 || skipped.size === 0
  return {
    revision,
    conflicts,
    appliedOpIds: ops.map(({opId}) => opId),
    skippedOpIds: [...skipped],
    preview: toIndexedTree(draft.commit()),
    ...(survives && {rebasedPatch: makePatch({...patch, baseRevision: newBase.revision}, ops)})
  }
}
