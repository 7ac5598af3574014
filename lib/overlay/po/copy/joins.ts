// Finds the paragraphs of the source that a copy translates as one.

import type {Run} from '../../diff/runs.js'
import {type BlockPage, type PageBlock, textOf} from '../../page/block.js'
import {type Hints, joinedHint, printOf} from './hints.js'

interface Evidence {
  copy: BlockPage
  hints: Hints
  splits: ReadonlyMap<PageBlock, Run>
}

/** The first of several merged paragraphs holds their translation. */
export function joinMerged(
  {hints, splits}: Evidence,
  blocks: PageBlock[],
  runs: Map<PageBlock, PageBlock[]>,
  joined: Set<PageBlock>
): void {
  for (const [index, block] of blocks.entries()) {
    const above = blocks[index - 1]
    const hasLeader = above && (joined.has(above) || runs.get(above)?.length)
    if (hints.get(block)?.[0] === joinedHint && hasLeader && runs.get(block)?.length === 0) joined.add(block)
    const merged = splits.get(block)?.ours ?? []
    const isFree = (other: PageBlock): boolean =>
      other === block || (runs.get(other)?.length === 0 && !hints.has(other))
    if (merged.length < 2 || !merged.every(isFree)) continue
    const run = runs.get(block) ?? []
    for (const [at, other] of merged.entries()) runs.set(other, at === 0 ? run : [])
    for (const other of merged.slice(1)) joined.add(other)
  }
}

/**
 * A translated paragraph that vanishes while its neighbour is edited may have been merged into it. Taken as left out,
 * its words would stay in the page unflagged when its source goes, so the two count as merged.
 */
export function joinVanished(
  {hints, copy}: Evidence,
  blocks: PageBlock[],
  runs: Map<PageBlock, PageBlock[]>,
  joined: Set<PageBlock>
): void {
  const wasTranslated = (block: PageBlock | undefined): block is PageBlock =>
    block?.kind === 'p' &&
    !joined.has(block) &&
    hints.get(block)?.some((hint) => hint !== joinedHint) === true
  const prints = new Set([...runs.values()].flat().map((theirs) => printOf(textOf(copy, theirs))))
  const isGone = (block: PageBlock): boolean => !hints.get(block)?.some((hint) => prints.has(hint))
  for (let start = 0; start < blocks.length; start++) {
    const changed: PageBlock[] = []
    for (let block = blocks[start]; wasTranslated(block) && isGone(block); block = blocks[++start])
      changed.push(block)
    const leader = changed.find((block) => runs.get(block)?.length)
    const [first] = changed
    if (!leader || !first) continue
    if (leader !== first) runs.set(first, runs.get(leader) ?? []).set(leader, [])
    for (const block of changed) if (runs.get(block)?.length === 0) joined.add(block)
  }
}
