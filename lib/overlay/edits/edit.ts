import type {PageBlock, Setting} from '../page/block.js'

export interface InsertionPoint {
  parent: PageBlock
  side: 'after' | 'before' | 'start' | 'end'
  anchor?: PageBlock | undefined
}

/** A block that an overlay knows and the page no longer has. `home` is where it would stand. */
export interface LostBlock extends PageBlock {
  home: InsertionPoint
}

export const isLost = (block: PageBlock | undefined): block is LostBlock =>
  block !== undefined && 'home' in block

/** One operation, tied to the blocks of one page. A diff, a stored overlay and a hand-written one all give these. */
export interface Edit {
  id: string
  action: 'replace' | 'hide' | 'show' | 'insert' | 'move' | 'set'
  /** Neighbouring siblings; for `insert`, the new block. */
  blocks: PageBlock[]
  /** The new block of a `replace` that has a place. */
  added?: PageBlock
  /** The source that the edit was made for. */
  was: string
  local: string
  /** Where `insert` and `move` put their blocks. A `replace` with a place hides its blocks and puts its text there. */
  place?: InsertionPoint | undefined
  /** The text of the place's anchor, by which it is found after rewording. */
  near?: string | undefined
  setting?: {name: string; was: Setting; value: Setting}
  /** A hidden heading or opening marker stands for its whole section or region. */
  whole?: boolean
  /** For the removal of a paragraph that was merged into another: the id of the edit that has the text of both. */
  mergedInto?: string | undefined
  /** The copy itself had this marker without a sound partner, so that is no conflict. */
  unpaired?: true | undefined
  /** The rule ids of the warnings that this edit has earned on purpose. */
  allow?: string[] | undefined
  trouble?: Trouble | undefined
}

export interface Trouble {
  kind: 'stale' | 'orphaned'
  /** The message of the conflict, if not the usual one for its kind. An edit with a reason is never carried. */
  reason?: string
  /** The edit's text for the new source, if that needs no translator; `''` if the source was deleted. */
  suggestion?: string | undefined
  /** The blocks to show as the new source, if not the edit's own. */
  now?: PageBlock[]
  /** The old source to show, if more than the edit's own. */
  was?: string
  /** Blocks that the source has added to a removed section or region. */
  addedBlocks?: PageBlock[]
  /** What a hand-written guard would have to say now. */
  guard?: string
  /** Other edits that take effect only if this one does. */
  partners?: Edit[]
  /** There is nowhere to put the overlay's text. */
  hasNoPlace?: boolean
}

/** The nearest place that does not depend on a lost block. */
export function settle(place: InsertionPoint): InsertionPoint {
  return isLost(place.anchor) ? settle(place.anchor.home) : place
}

/** Takes edits out. What was placed after one of them takes its place. */
export function withoutEdits(edits: readonly Edit[], dropped: ReadonlySet<Edit>): Edit[] {
  const heirs = new Map<PageBlock | undefined, Edit>()
  return edits.flatMap((edit) => {
    const before = edit.place?.anchor && heirs.get(edit.place.anchor)
    const placed = before ? {...edit, place: before.place, near: before.near} : edit
    if (!dropped.has(edit)) return [placed]
    if (placed.place) heirs.set(edit.added ?? edit.blocks.at(-1), placed)
    return []
  })
}
