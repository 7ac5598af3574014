import {keepLocal} from '../edits/decide.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, isInPage, textOfRun} from '../page/block.js'
import {carryChange} from './change.js'

/** Gives a `suggestion` to each stale edit that can be carried. A deletion has got its own when it was bound. */
export function addSuggestions(page: BlockPage, edits: readonly Edit[]): void {
  for (const edit of edits) {
    const {trouble, action, local} = edit
    if (trouble?.kind !== 'stale' || trouble.reason || trouble.addedBlocks || trouble.hasNoPlace) continue
    const blocks = trouble.now ?? edit.blocks.filter(isInPage)
    const kind = edit.place ? 'text' : (blocks[0]?.kind ?? 'text')
    const [was, now] = [trouble.was ?? edit.was, textOfRun(page, blocks)]
    if (was === now) continue
    if (action === 'replace') trouble.suggestion = carryChange(page, kind, was, now, local)
    // A removed block stays removed if its change would leave every translation as it is.
    else if (action === 'hide' && carryChange(page, kind, was, now, was) === was) trouble.suggestion = ''
  }
}

/** Makes each stale edit with a suggestion current. A deletion stays an orphan, so that its text is still stored. */
export function carryEdits(page: BlockPage, edits: readonly Edit[]): Edit[] {
  const texts = new Map(
    edits.flatMap((edit) =>
      edit.trouble?.kind === 'stale' && edit.trouble.suggestion !== undefined
        ? [[edit, edit.trouble.suggestion] as const]
        : []
    )
  )
  if (texts.size === 0) return [...edits]
  const result = keepLocal(page, edits, texts)
  for (const edit of result.kept) edit.trouble = undefined
  return result.edits
}
