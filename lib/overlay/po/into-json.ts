// Gives a JSON overlay the translations of text that has come from another page.

import {inPageOrder} from '../diff/unresolved.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, blocksBelow, type PageBlock} from '../page/block.js'
import type {Overlay} from '../stored/format.js'
import {writeOverlay} from '../stored/write.js'
import {bindPo} from './bind.js'
import {createCatalog, type Entry} from './file/catalog.js'
import {type Unit, unitsOf} from './units/units.js'
import {retire, updateCatalog} from './update.js'

/** An overlay with the page that it is rebased on, and its edits there. */
interface BoundOverlay {
  overlay: Overlay
  page: BlockPage
  edits: readonly Edit[]
}

/** The units whose block no edit changes. */
export function untouchedUnits({page, edits}: BoundOverlay): Unit[] {
  const edited = edits.flatMap(({action, blocks}) =>
    action === 'replace' || action === 'hide' ? blocks : []
  )
  const touched = new Set(edited.flatMap((block) => [block, ...blocksBelow(block)]))
  return unitsOf(page).all.filter(({block}) => block.children.length === 0 && !touched.has(block))
}

/** Adds an edit for each untouched block that the entries have a current text for. `used` are those entries. */
export function withEntries(
  bound: BoundOverlay,
  entries: readonly Entry[],
  trusted: boolean | undefined
): {overlay: Overlay; used: Entry[]} {
  const {overlay, page, edits} = bound
  const free = new Set(untouchedUnits(bound).map(({block}) => block))
  const {catalog} = updateCatalog(page, {...createCatalog(), entries: entries.map(retire)})
  const binding = bindPo(page, {catalog, trusted})
  // A text that adds items or rows is several edits, and stays where it was.
  for (const {place} of binding.edits) free.delete(place?.anchor as PageBlock)
  const used = binding.current.flatMap(({entry, unit}) => (free.has(unit.block) ? entry : []))
  if (used.length === 0) return {overlay, used}
  const added = binding.edits.filter(({trouble, blocks}) => !trouble && free.has(blocks[0] as PageBlock))
  return {overlay: writeOverlay(page, inPageOrder([...edits], added), overlay), used}
}
