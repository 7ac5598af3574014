import {chooseOption} from '../choose-option.js'
import {Draft} from '../tree/draft.js'
import {snapshotOf, toIndexedTree} from '../tree/indexed-tree.js'
import {nest} from '../tree/nest.js'
import type {Snapshot} from '../tree/snapshot.js'
import type {PatchConflict, RevisionStatus, TreePatch} from '../types/patch.js'
import type {AnyTypes, IndexedTree, MaterializedNode} from '../types/tree.js'
import {checkPatch, locateInOp} from './check-patch.js'
import {runEdit} from './operations.js'

export interface ValidateOptions {
  /** `atomic`, the default, stops at the first conflict. `preview` skips the operations that conflict. */
  mode?: 'atomic' | 'preview'
}

export interface ApplyOptions extends ValidateOptions {
  /** Whether `materialized` has the hidden nodes. Default: `true`. */
  includeHidden?: boolean
}

export type ValidationResult =
  | {status: 'valid'; revision: RevisionStatus}
  | {status: 'conflict'; revision: RevisionStatus; conflicts: PatchConflict[]}

interface Outcome<Types> {
  revision: RevisionStatus
  tree: IndexedTree<Types>
  /** Built when first read. */
  readonly materialized: MaterializedNode<Types>
}

export type ApplyResult<Types = AnyTypes> =
  | ({status: 'applied'} & Outcome<Types>)
  | ({status: 'preview'; conflicts: PatchConflict[]} & Outcome<Types>)
  | {status: 'conflict'; revision: RevisionStatus; conflicts: PatchConflict[]}

export function validatePatch<Types>(
  source: IndexedTree<Types>,
  patch: TreePatch,
  options: ValidateOptions = {}
): ValidationResult {
  const {revision, conflicts} = runPatch(snapshotOf(source), patch, options)
  return conflicts.length === 0 ? {status: 'valid', revision} : {status: 'conflict', revision, conflicts}
}

export function applyPatch<Types>(
  source: IndexedTree<Types>,
  patch: TreePatch,
  options: ApplyOptions = {}
): ApplyResult<Types> {
  const {mode, includeHidden} = options
  const {draft, revision, conflicts} = runPatch(snapshotOf(source), patch, options)
  if (conflicts.length > 0 && mode !== 'preview') return {status: 'conflict', revision, conflicts}
  const snapshot = draft.commit()
  let materialized: MaterializedNode<Types> | undefined
  return {
    ...(conflicts.length === 0 ? {status: 'applied'} : {status: 'preview', conflicts}),
    revision,
    tree: toIndexedTree<Types>(snapshot),
    get materialized() {
      materialized ??= nest<Types>(snapshot, includeHidden)
      return materialized
    }
  }
}

export function runPatch(source: Snapshot, patch: TreePatch, options: ValidateOptions) {
  const mode = chooseOption('mode', options.mode, ['atomic', 'preview'])
  checkPatch(patch)
  const draft = new Draft(source)
  const conflicts: PatchConflict[] = []
  for (const [index, op] of patch.ops.entries()) {
    try {
      const refusal = runEdit(draft, op)
      if (refusal) conflicts.push({opId: op.opId, ...refusal})
    } catch (error) {
      throw locateInOp(error, op.opId, index)
    }
    if (conflicts.length > 0 && mode === 'atomic') break
  }
  return {draft, conflicts, revision: compareRevisions(source, patch.baseRevision)}
}

/** Getters, because reading the source's revision may hash the whole tree. */
function compareRevisions(source: Snapshot, patchBaseRevision: string | undefined): RevisionStatus {
  return {
    get status() {
      if (patchBaseRevision === undefined) return 'unknown'
      return patchBaseRevision === source.revision ? 'match' : 'mismatch'
    },
    get sourceRevision() {
      return source.revision
    },
    ...(patchBaseRevision !== undefined && {patchBaseRevision})
  }
}
