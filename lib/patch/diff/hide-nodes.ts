import {exists, identityGuards, parentGuards} from '../author/make-guards.js'
import {UnsupportedTransformError} from '../errors.js'
import {type Entry, walk} from '../tree/entry.js'
import type {Pair} from './compare.js'
import type {Script} from './script.js'

/** Gives the hidden flag that each node has in the target. */
export function matchFlags(script: Script, kept: readonly Pair[], replaced: ReadonlySet<Pair>): void {
  for (const pair of kept) {
    const {before, after} = pair
    if (replaced.has(pair))
      for (const entry of walk(script.target, after.id)) flag(script, entry, entry.hidden)
    else if (after.hidden !== (before?.hidden ?? false)) flag(script, after, after.hidden)
  }
}

/** Hides the source-backed nodes that the target lacks, and removes the patch-owned ones. */
export function dropMissing(script: Script, parents: readonly Pair[], mayHide: boolean): void {
  const {draft, target} = script
  const owned: Entry[] = []
  for (const {before} of parents) {
    for (const id of before?.childIds ?? []) {
      if (target.get(id)) continue
      const top = draft.entry(id)
      if (!top.owned && !mayHide) {
        const message = `The target lacks the source-backed node \`${id}\`, and \`hideMissingSourceNodes\` is off`
        throw new UnsupportedTransformError(message, {nodeId: id})
      }
      if (!top.owned) flag(script, top, true)
      for (const entry of walk(draft, id, (above) => !above.owned)) if (entry.owned) owned.push(entry)
    }
  }
  for (const {id, parentId} of owned) {
    script.add({kind: 'removeNode', nodeId: id, guards: [exists(id), ...parentGuards(id, parentId)]})
  }
}

function flag(script: Script, {id, type}: Entry, hidden: boolean): void {
  if (script.draft.entry(id).hidden === hidden) return
  script.add({kind: hidden ? 'hideNode' : 'showNode', nodeId: id, guards: identityGuards(id, type)})
}
