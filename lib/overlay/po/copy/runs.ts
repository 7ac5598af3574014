/**
 * A PO file has no entry for text that a translation adds, so each block of a copy must belong to a block of the
 * source. The pairing of the diff says which blocks correspond. An added block joins a neighbour, to form a run, and
 * a block that the copy has moved counts as left out in one place and added in another.
 */

import type {Pairing} from '../../diff/pair.js'
import {type BlockPage, isHeading, type PageBlock, textOf} from '../../page/block.js'
import {fingerprint} from '../../page/identity.js'

/** The prints of the blocks that a source block had in an earlier reading of the copy. None means left out. */
export type Hints = ReadonlyMap<PageBlock, readonly string[]>

export const printOf = (text: string): string => fingerprint('p', text).slice(2)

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
}

export function findRuns(reading: Reading): Runs {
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
  const {page, pairing} = reading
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
    const missing = ours.children.slice(last + 1, index)
    const host = missing.find((other) => added.some((own) => isHinted(reading, other, own))) ?? missing[0]
    const cut = host ? 0 : countForAbove(reading, added, above, original, block)
    if (added.length > 0 && !host && !above && !original) return undefined
    if (host) runs.set(host, added)
    else if (above) runs.get(above)?.push(...added.slice(0, cut))
    if (original && block) runs.set(original, host ? [block] : [...added.slice(cut), block])
    added = []
    last = index ?? last
  }
  keepOmissions(reading, ours.children, runs)
  void joined
  return runs
}

function isHinted({copy, hints}: Reading, block: PageBlock | undefined, theirs: PageBlock): boolean {
  return (block && hints.get(block)?.includes(printOf(textOf(copy, theirs)))) === true
}

/** How many of the added blocks join the run above them. The others join the block below. */
function countForAbove(
  reading: Reading,
  added: PageBlock[],
  above: PageBlock | undefined,
  below: PageBlock | undefined,
  belowInCopy: PageBlock | undefined
): number {
  if (added.length === 0 || !above) return 0
  if (!below || !belowInCopy) return added.length
  const first = added.findIndex((block) => isHinted(reading, below, block))
  if (first >= 0) return first
  if (added.some((block) => isHinted(reading, above, block))) return added.length
  // An entry for code or a container is a burden to translators, and a heading's cannot start with other text.
  const rank = (block: PageBlock, isAbove: boolean): number =>
    block.kind === 'p' ? 3 : isHeading(block) ? (isAbove ? 2 : 1) : block.children.length === 0 ? 1 : 0
  return rank(above, true) >= rank(below, false) ? added.length : 0
}

/** A reworded block can look like its neighbour that was left out. What was left out before stays so. */
function keepOmissions({hints}: Reading, blocks: PageBlock[], runs: Map<PageBlock, PageBlock[]>): void {
  for (const [index, block] of blocks.entries()) {
    if (hints.get(block)?.length !== 0 || runs.get(block)?.length === 0) continue
    const lost = [blocks[index - 1], blocks[index + 1]].find(
      (other) => other?.kind === block.kind && runs.get(other)?.length === 0 && hints.get(other)?.length !== 0
    )
    if (lost) runs.set(lost, runs.get(block) ?? []).set(block, [])
  }
}
