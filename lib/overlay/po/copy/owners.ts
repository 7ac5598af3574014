/**
 * A PO file has no entry for text that a translation adds, so each block of a copy must belong to a block of the
 * source. The pairing of the diff says which blocks correspond. An added block joins a neighbour, to form a run, and
 * a block that the copy has moved counts as left out in one place and added in another.
 */

import type {Pairing} from '../../diff/pair.js'
import type {Run} from '../../diff/runs.js'
import {type BlockPage, isHeading, type PageBlock, textOf} from '../../page/block.js'
import {type Hints, joinedHint, printOf} from './hints.js'
import {joinMerged, joinVanished} from './joins.js'

export interface Runs {
  /** For each source block that is translated as one, its neighbouring blocks in the copy. */
  runs: Map<PageBlock, PageBlock[]>
  /** The containers whose children are translated one by one, each with its counterpart. */
  containers: Map<PageBlock, PageBlock>
  /** The paragraphs whose translation is part of the run above them. */
  joined: Set<PageBlock>
}

interface Reading {
  page: BlockPage
  copy: BlockPage
  pairing: Pairing
  /** The containers that are translated whole. */
  opaque: ReadonlySet<PageBlock>
  hints: Hints
  /** The paragraphs that the copy splits or merges. */
  splits: ReadonlyMap<PageBlock, Run>
}

export function assignRuns(reading: Reading): Runs {
  const {page, copy, opaque} = reading
  const found: Runs = {runs: new Map(), containers: new Map(), joined: new Set()}

  function visit(block: PageBlock, run: PageBlock[]): void {
    const [theirs] = run
    const isEmpty = (other: PageBlock): boolean => other === copy.matter && other.end === 0
    if (block.children.length === 0 || opaque.has(block)) {
      if (block !== page.matter || !theirs || !isEmpty(theirs)) found.runs.set(block, run)
    } else if (!theirs || (isEmpty(theirs) && run.length === 1)) {
      for (const child of block.children) visit(child, [])
    } else if (run.length > 1 || theirs.kind !== block.kind || theirs.children.length === 0) {
      found.runs.set(block, run)
    } else {
      const inner = runsOfChildren(reading, block, theirs, found.joined)
      if (!inner) return void found.runs.set(block, run)
      found.containers.set(block, theirs)
      for (const [child, own] of inner) visit(child, own)
    }
  }
  visit(page.root, [copy.root])
  return found
}

/** Gives nothing if the copy adds blocks that have no neighbour to join. */
function runsOfChildren(
  reading: Reading,
  ours: PageBlock,
  theirs: PageBlock,
  joined: Set<PageBlock>
): Map<PageBlock, PageBlock[]> | undefined {
  const {page, pairing, splits, hints} = reading
  const runs = new Map(ours.children.map((block): [PageBlock, PageBlock[]] => [block, []]))
  const indexes = new Map(ours.children.map((block, index) => [block, index]))
  let added: PageBlock[] = []
  let last = -1
  for (const block of [...theirs.children, undefined]) {
    const original = block && pairing.originalOf.get(block)
    const index = original && !pairing.moved.has(original) ? indexes.get(original) : undefined
    if (block && (index === undefined || index < last)) {
      added.push(block)
      continue
    }
    const above = ours.children[last] === page.matter ? undefined : ours.children[last]
    const isMerged = (other: PageBlock): boolean =>
      [above, original].some((leader) => leader && splits.get(leader)?.ours.includes(other))
    const missing = ours.children
      .slice(last + 1, index)
      .filter((other) => hints.has(other) || !isMerged(other))
    if (added.length > 0 && missing.length === 0 && !above && !original) return undefined
    // What is known to belong to a neighbour goes there. The rest stands for a missing block, if there is one.
    let start = added.findLastIndex((own) => belongsTo(reading, above, own)) + 1
    const first = added.findIndex((own, at) => at >= start && belongsTo(reading, original, own))
    let end = first < 0 ? added.length : first
    const rest = added.slice(start, end)
    const host = missing.find((other) => rest.some((own) => belongsTo(reading, other, own))) ?? missing[0]
    if (host) runs.set(host, rest)
    else if (above && (!original || rankOf(above, true) >= rankOf(original, false))) start = end
    else end = start
    if (above) runs.get(above)?.push(...added.slice(0, start))
    if (original && block) runs.set(original, [...added.slice(end), block])
    added = []
    last = index ?? last
  }
  keepOmissions(reading, ours.children, runs)
  joinMerged(reading, ours.children, runs, joined)
  joinVanished(reading, ours.children, runs, joined)
  return runs
}

function belongsTo({copy, hints, splits}: Reading, block: PageBlock | undefined, theirs: PageBlock): boolean {
  if (!block) return false
  const isHinted = hints.get(block)?.includes(printOf(textOf(copy, theirs))) === true
  return (
    isHinted ||
    (splits.get(block)?.theirs.includes(theirs) === true && !isKnown({copy, hints}, block, theirs))
  )
}

/** Whether a neighbour of the source block had this block of the copy before. */
function isKnown(
  {copy, hints}: Pick<Reading, 'copy' | 'hints'>,
  block: PageBlock,
  theirs: PageBlock
): boolean {
  const siblings = block.parent?.children ?? []
  const index = siblings.indexOf(block)
  return [siblings[index - 1], siblings[index + 1]].some(
    (other) => other && hints.get(other)?.includes(printOf(textOf(copy, theirs)))
  )
}

/** An entry for code or a container is a burden to translators, and a heading's cannot start with other text. */
function rankOf(block: PageBlock, isAbove: boolean): number {
  if (block.kind === 'p') return 3
  return isHeading(block) && isAbove ? 2 : Number(block.children.length === 0)
}

/** A reworded block can look like its neighbour that was left out. What was left out before stays so. */
function keepOmissions({hints}: Reading, blocks: PageBlock[], runs: Map<PageBlock, PageBlock[]>): void {
  for (const [index, block] of blocks.entries()) {
    const wasMissing = (other: PageBlock): boolean =>
      hints.get(other)?.every((hint) => hint === joinedHint) === true
    if (!wasMissing(block) || runs.get(block)?.length === 0) continue
    const lost = [blocks[index - 1], blocks[index + 1]].find(
      (other) => other?.kind === block.kind && runs.get(other)?.length === 0 && !wasMissing(other)
    )
    if (lost) runs.set(lost, runs.get(block) ?? []).set(block, [])
  }
}
