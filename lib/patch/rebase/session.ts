import {runPatch, validatePatch} from '../apply/apply.js'
import {makePatch} from '../author/make-patch.js'
import {type DiffOptions, diffTrees} from '../diff/diff.js'
import {InvalidResolutionInputError} from '../errors.js'
import {snapshotOf, toIndexedTree} from '../tree/indexed-tree.js'
import {nest} from '../tree/nest.js'
import type {PatchConflict, TreePatch} from '../types/patch.js'
import type {AnyTypes, IndexedTree, MaterializedNode} from '../types/tree.js'
import {type RebaseResult, rebasePatch} from './rebase.js'

export type Decision = 'takeBase' | 'keepLocal'

export interface ResolutionOptions<Types = AnyTypes> {
  /** Whether `materialized` has the hidden nodes. Default: `true`. */
  includeHidden?: boolean
  /** For the diff that makes the resolved patch. */
  diff?: DiffOptions<Types>
}

interface Outcome<Types> {
  preview: IndexedTree<Types>
  appliedOpIds: readonly string[]
  skippedOpIds: readonly string[]
}

interface Conflicts {
  conflicts: readonly PatchConflict[]
  unresolvedConflicts: readonly PatchConflict[]
  replayConflicts: readonly PatchConflict[]
}

export type ResolutionResult<Types = AnyTypes> =
  | ({status: 'unresolved'} & Outcome<Types> & Conflicts)
  | ({status: 'resolved'; resolvedPatch: TreePatch} & Outcome<Types>)

export function createResolutionSession<Types>(
  oldBase: IndexedTree<Types>,
  newBase: IndexedTree<Types>,
  patch: TreePatch,
  options: ResolutionOptions<NoInfer<Types>> = {}
): ResolutionSession<Types> {
  const fit = validatePatch(oldBase, patch)
  if (fit.status === 'conflict') {
    const {opId, message} = fit.conflicts[0] as PatchConflict
    throw new InvalidResolutionInputError(`Operation \`${opId}\` does not fit the old base: ${message}`, {
      opId,
      conflicts: fit.conflicts
    })
  }
  return new ResolutionSession(newBase, patch, rebasePatch(oldBase, newBase, patch), options)
}

export class ResolutionSession<Types = AnyTypes> {
  readonly initialRebase: RebaseResult<Types>
  readonly #base: IndexedTree<Types>
  readonly #patch: TreePatch
  readonly #options: ResolutionOptions<Types>
  readonly #initialConflicts: ReadonlyMap<string, PatchConflict>
  readonly #decisions = new Map<string, Decision | undefined>()
  /** Worked out when read, so that many decisions in a row cost one replay. */
  #replay: (Outcome<Types> & Conflicts & {materialized?: MaterializedNode<Types>}) | undefined

  constructor(
    base: IndexedTree<Types>,
    patch: TreePatch,
    rebase: RebaseResult<Types>,
    options: ResolutionOptions<Types>
  ) {
    this.initialRebase = rebase
    this.#base = base
    this.#patch = makePatch(
      patch,
      patch.ops.map((op) => ({...op, guards: undefined}))
    )
    this.#options = options
    this.#initialConflicts = byOpId(rebase.conflicts)
    for (const {opId} of patch.ops) this.#decisions.set(opId, undefined)
  }

  /** The unresolved conflicts and those of the replay, in the order of their operations. */
  get conflicts(): readonly PatchConflict[] {
    return this.#current().conflicts
  }

  /** The initial conflicts that have no decision. */
  get unresolvedConflicts(): readonly PatchConflict[] {
    return this.#current().unresolvedConflicts
  }

  /** The operations that fail even without their guards. */
  get replayConflicts(): readonly PatchConflict[] {
    return this.#current().replayConflicts
  }

  get preview(): IndexedTree<Types> {
    return this.#current().preview
  }

  /** The nested form of `preview`. */
  get materialized(): MaterializedNode<Types> {
    const replay = this.#current()
    replay.materialized ??= nest<Types>(snapshotOf(replay.preview), this.#options.includeHidden)
    return replay.materialized
  }

  get appliedOpIds(): readonly string[] {
    return this.#current().appliedOpIds
  }

  get skippedOpIds(): readonly string[] {
    return this.#current().skippedOpIds
  }

  getDecision(opId: string): Decision | undefined {
    return this.#decisions.get(opId)
  }

  /** Drops an operation, whether it conflicts or not. */
  takeBase(opId: string): this {
    return this.#decide(opId, 'takeBase')
  }

  /** Replays an operation without its guards. */
  keepLocal(opId: string): this {
    return this.#decide(opId, 'keepLocal')
  }

  reset(opId: string): this {
    return this.#decide(opId, undefined)
  }

  takeBaseAll(): this {
    for (const {opId} of this.conflicts) this.takeBase(opId)
    return this
  }

  keepLocalAll(): this {
    for (const {opId} of this.conflicts) this.keepLocal(opId)
    return this
  }

  build(): ResolutionResult<Types> {
    const {preview, appliedOpIds, skippedOpIds, conflicts, unresolvedConflicts, replayConflicts} =
      this.#current()
    const outcome = {preview, appliedOpIds, skippedOpIds}
    if (conflicts.length > 0)
      return {status: 'unresolved', ...outcome, conflicts, unresolvedConflicts, replayConflicts}
    const {baseRevision, ops} = diffTrees(this.#base, preview, this.#options.diff)
    return {status: 'resolved', resolvedPatch: makePatch({...this.#patch, baseRevision}, ops), ...outcome}
  }

  #decide(opId: string, decision: Decision | undefined): this {
    if (!this.#decisions.has(opId)) {
      throw new InvalidResolutionInputError(`The patch has no operation \`${opId}\``, {opId})
    }
    this.#decisions.set(opId, decision)
    this.#replay = undefined
    return this
  }

  #current() {
    if (this.#replay) return this.#replay
    const opIds = [...this.#decisions.keys()]
    const unresolvedConflicts = [...this.#initialConflicts.values()].filter(
      ({opId}) => !this.getDecision(opId)
    )
    const unresolved = byOpId(unresolvedConflicts)
    const isIncluded = (opId: string) => !unresolved.has(opId) && this.getDecision(opId) !== 'takeBase'
    const ops = this.#patch.ops.filter(({opId}) => isIncluded(opId))
    const {draft, conflicts} = runPatch(snapshotOf(this.#base), {...this.#patch, ops}, {mode: 'preview'})
    const failed = byOpId(conflicts)
    const isApplied = (opId: string) => isIncluded(opId) && !failed.has(opId)
    this.#replay = {
      preview: toIndexedTree(draft.commit()),
      appliedOpIds: opIds.filter(isApplied),
      skippedOpIds: opIds.filter((opId) => !isApplied(opId)),
      conflicts: opIds.flatMap((opId) => unresolved.get(opId) ?? failed.get(opId) ?? []),
      unresolvedConflicts,
      replayConflicts: conflicts
    }
    return this.#replay
  }
}

function byOpId(conflicts: readonly PatchConflict[]): Map<string, PatchConflict> {
  return new Map(conflicts.map((conflict) => [conflict.opId, conflict]))
}
