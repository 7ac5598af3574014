import {
  applyToText,
  entryOfEdit,
  type Overlay,
  type OverlayInput,
  pairKeyOf,
  readLayer,
  rebaseLayer,
  resolveConflicts,
  type StackResult,
  untouchedUnits,
  withEntries
} from '../../overlay/index.js'
import {inheritable} from './inherit.js'
import type {Neighbours, PageResult, SyncOptions} from './workspace.js'

/** Gives the text of a JSON overlay that is rebased on `source`, and adds to `result` what changed, left and arrived. */
export function syncJson(
  source: string,
  json: string,
  path: string,
  {carry, prune, trusted, given, inherited = []}: SyncOptions & Pick<Neighbours, 'given' | 'inherited'>,
  result: PageResult
): string {
  const rebased = rebaseLayer(source, readLayer(json, path), {}, carry)
  let overlay: OverlayInput = rebased.overlay
  const {conflicts, passes} = applyToText(source, [readLayer(overlay, path)], {}, false, false)
  const {page, edits} = passes[0] as StackResult['passes'][number]
  // A PO file below the overlay has taken such text already.
  if (!result.catalog) {
    const bound = {overlay: overlay as Overlay, page, edits}
    for (const {source, hasWords} of untouchedUnits(bound)) result[hasWords ? 'arrived' : 'idle'].push(source)
    if (inherited.length > 0) {
      const filled = withEntries(bound, inheritable(page, [], inherited), trusted)
      overlay = filled.overlay
      result.received = filled.used
      result.changes.moved = filled.used.length
    }
  }
  const merged = new Set(edits.map(({mergedInto}) => mergedInto))
  const moved = new Set<string>()
  for (const edit of edits) {
    // The text of several merged paragraphs cannot follow just one of them.
    const mayMove = edit.action === 'replace' && edit.trouble?.kind === 'orphaned' && !merged.has(edit.id)
    const entry = mayMove ? entryOfEdit(edit) : undefined
    if (!entry) continue
    result.left.push(entry)
    if (given?.has(pairKeyOf(entry))) moved.add(edit.id)
  }

  const dropped = conflicts.filter(({id, kind}) => kind === 'orphaned' && (prune || moved.has(id)))
  if (dropped.length > 0) {
    overlay = resolveConflicts(
      source,
      readLayer(overlay, path),
      {},
      new Map(dropped.map(({id}) => [id, 'base']))
    )
    result.changes.pruned = (result.changes.pruned ?? 0) + dropped.filter(({id}) => !moved.has(id)).length
  }
  const carried = rebased.carried?.filter(({kind}) => kind === 'stale').length ?? 0
  result.changes.carried = (result.changes.carried ?? 0) + carried
  const isSame = JSON.stringify(overlay) === JSON.stringify(JSON.parse(json))
  return isSame ? json : `${JSON.stringify(overlay, undefined, 2)}\n`
}
