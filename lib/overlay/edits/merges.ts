import {groupBy} from '../../values/group.js'
import {type BlockPage, isInPage, type PageBlock, textOf} from '../page/block.js'
import {type Edit, isLost} from './edit.js'

/**
 * A translation that merges paragraphs is a replacement of one, and a removal of the others. If any of them has
 * changed or is gone, this makes them one conflict, that of the replacement.
 */
export function judgeMerges(edits: Edit[]): Edit[] {
  const merges = groupBy(edits, ({action, mergedInto}) => (action === 'hide' ? mergedInto : undefined))
  for (const [index, edit] of merges.size > 0 ? edits.entries() : []) {
    const partners = edit.action === 'replace' ? merges.get(edit.id) : undefined
    if (!partners || ![edit, ...partners].some(({trouble}) => trouble)) continue
    const parts = [edit, ...partners].sort((left, right) => edits.indexOf(left) - edits.indexOf(right))
    const blocks = parts.flatMap(({blocks}) => blocks).filter(isInPage)
    const isRun = blocks.every(
      (block, at) =>
        at === 0 || block.parent?.children[block.parent.children.indexOf(block) - 1] === blocks[at - 1]
    )
    const isDeleted = parts.every(({trouble}) => trouble?.suggestion === '')
    const isOrphan = isLost(edit.blocks[0])
    edits[index] = {
      ...edit,
      trouble: {
        kind: isOrphan ? 'orphaned' : 'stale',
        was: parts.map(({was}) => was).join('\n\n'),
        ...(isRun && !isOrphan && {now: blocks}),
        ...(isDeleted && {suggestion: ''}),
        partners
      }
    }
    for (const partner of partners) partner.trouble = undefined
  }
  // A removal whose block is gone matters only as a part of a conflict.
  const waiting = new Set(edits.flatMap(({trouble}) => trouble?.partners ?? []))
  return edits.filter((edit) => edit.action !== 'hide' || !isLost(edit.blocks[0]) || waiting.has(edit))
}

/** The removal of a merged paragraph, tied to the source as it is now. */
export function refreshMerged(page: BlockPage, edit: Edit): Edit[] {
  const block = edit.blocks[0] as PageBlock
  return isInPage(block) ? [{...edit, was: textOf(page, block)}] : []
}
