import {quote} from '../../messages/wording.js'
import {takeBase} from '../edits/decide.js'
import type {Edit} from '../edits/edit.js'
import {editsThatBreakPairs, mayTouchMarkers} from '../edits/marker-pairs.js'
import type {BlockPage} from '../page/block.js'
import {arrange} from '../text/arrange.js'
import {render} from '../text/render.js'

/**
 * Each marker is an edit of its own, so a change of the source can leave one without its partner, or behind it.
 * The edits are tried, and those of a broken pair are put in conflict, so that the source's own markers stand.
 */
export function judgePairs(page: BlockPage, edits: readonly Edit[]): void {
  for (const edit of findBreaking(page, edits)) {
    if (edit.unpaired) continue
    const reason = `Cannot ${edit.action} the marker ${quote(edit.local || edit.was)}: in the page as it is now, that would break its pair`
    edit.trouble = {kind: 'orphaned', reason, hasNoPlace: true}
  }
}

/** The edits that leave a pair of markers broken when those that are not in conflict are made. */
export function findBreaking(page: BlockPage, edits: readonly Edit[]): Edit[] {
  if (!edits.some(mayTouchMarkers)) return []
  const current = takeBase(
    edits,
    edits.filter(({trouble}) => trouble)
  )
  const {text} = render(page, arrange(page, current).root)
  const ids = new Set(editsThatBreakPairs(page, current, text).map(({id}) => id))
  return edits.filter(({id}) => ids.has(id))
}
