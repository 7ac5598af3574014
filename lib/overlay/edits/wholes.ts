import type {BlockPage, PageBlock} from '../page/block.js'
import {findExtents} from '../page/extent.js'
import type {Edit} from './edit.js'

/** Flags each hidden heading or opening marker whose whole section or region is hidden. */
export function markWholes(page: BlockPage, edits: Edit[]): Edit[] {
  const hidden = new Set(
    edits.flatMap(({action, blocks, trouble}) =>
      action === 'hide' ? [...blocks, ...(trouble?.addedBlocks ?? [])] : []
    )
  )
  if (hidden.size === 0) return edits
  const extents = findExtents(page)
  return edits.map((edit) => {
    const extent = (edit.action === 'hide' && extents.get(edit.blocks[0] as PageBlock)) || []
    return {...edit, whole: extent.length > 1 && extent.every((block) => hidden.has(block))}
  })
}

/** A section or region that was removed whole has changed if it now holds a block that the overlay does not know. */
export function judgeWholes(page: BlockPage, edits: Edit[]): void {
  const extents = findExtents(page)
  const known = new Map<PageBlock | undefined, Edit>()
  for (const edit of edits)
    if (edit.action === 'hide' || edit.action === 'move') known.set(edit.blocks[0], edit)

  // Inner ones first, so that each new block is one conflict.
  for (const edit of edits.filter(({whole}) => whole).reverse()) {
    const extent = extents.get(edit.blocks[0] as PageBlock) ?? []
    const addedBlocks = extent.filter((block) => !known.has(block))
    const partners = extent
      .slice(1)
      .flatMap((block) => (known.get(block)?.action === 'hide' ? (known.get(block) as Edit) : []))
    if (addedBlocks.length > 0) {
      const was = [edit, ...new Set(partners)].map((part) => part.was).join('\n\n')
      edit.trouble = {
        kind: 'stale',
        now: extent,
        was,
        addedBlocks,
        partners: partners.filter(({trouble}) => !trouble)
      }
      for (const block of addedBlocks) known.set(block, edit)
    } else if (edit.trouble && edit.blocks[0]?.kind === 'marker') {
      // An opening marker that is shown needs its end.
      edit.trouble.partners = partners.slice(-1).filter(({blocks}) => blocks[0]?.kind === 'marker')
    }
  }
}
