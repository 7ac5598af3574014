// Cuts the difference between the source that a copy was made from and today's source into changes that stand alone.

import {groupBy, pairByKey} from '../../../values/group.js'
import {align, longestRising, type Pair} from '../../diff/align.js'
import {overlap, wordsOf} from '../../diff/likeness.js'
import {type BlockPage, familyOf, leavesOf, type PageBlock, textOf} from '../../page/block.js'
import {fingerprintOf} from '../../page/identity.js'

/** The top-level blocks between two that both pages have. `start` and `end` are the offsets of those two. */
interface Stretch {
  start: number
  end: number
  leaves: PageBlock[]
}

export interface Hunk {
  was: Stretch
  now: Stretch
  /** The old page's leaves in this place and in the top-level blocks on either side. */
  around: PageBlock[]
}

/** The places at which two pages differ, in their order. */
export function hunksBetween(old: BlockPage, page: BlockPage): Hunk[] {
  const [was, now] = [old.root.children, page.root.children]
  const textAt = (own: BlockPage) => (index: number) => textOf(own, own.root.children[index] as PageBlock)
  const unique = pairByKey(was.keys(), now.keys(), textAt(old), textAt(page), 'equal')
  const same = longestRising(unique.sort(([left], [right]) => left - right))
  const bounds: Pair[] = [[-1, -1], ...same, [was.length, now.length]]
  return bounds.slice(1).flatMap(([oldBelow, below], index) => {
    const [oldAbove, above] = bounds[index] as Pair
    if (oldBelow - oldAbove === 1 && below - above === 1) return []
    return {
      was: stretchOf(old, oldAbove, oldBelow),
      now: stretchOf(page, above, below),
      around: was.slice(Math.max(0, oldAbove), oldBelow + 1).flatMap(leavesOf)
    }
  })
}

function stretchOf({root: {children}, source}: BlockPage, above: number, below: number): Stretch {
  return {
    start: children[above]?.end ?? 0,
    end: children[below]?.start ?? source.length,
    leaves: children.slice(above + 1, below).flatMap(leavesOf)
  }
}

/** The leaves of `page` whose text `other` does not have, or has less often. */
export function leavesOnlyIn(page: BlockPage, other: BlockPage): Set<PageBlock> {
  const shared = new Set(
    pairByKey(page.leaves, other.leaves, fingerprintOf, fingerprintOf, 'any').map(([leaf]) => leaf)
  )
  return new Set(page.leaves.filter((leaf) => !shared.has(leaf)))
}

/** For each leaf of `page` that is a rewording, the leaf that it was. */
export function rewordedLeaves(old: BlockPage, page: BlockPage): Map<PageBlock, PageBlock> {
  const [gone, arrived] = [leavesOnlyIn(old, page), leavesOnlyIn(page, old)]
  const pairs = hunksBetween(old, page).flatMap((hunk) => {
    const was = hunk.was.leaves.filter((leaf) => gone.has(leaf))
    const now = hunk.now.leaves.filter((leaf) => arrived.has(leaf))
    const oldWords = was.map((leaf) => wordsOf(textOf(old, leaf)))
    const words = now.map((leaf) => wordsOf(textOf(page, leaf)))
    const score = (row: number, column: number): number =>
      familyOf(was[row] as PageBlock) === familyOf(now[column] as PageBlock)
        ? overlap(oldWords[row] ?? [], words[column] ?? [])
        : -Infinity
    // The small cost of leaving a leaf alone pairs even a text that is written anew with the one in its place.
    return align(was.length, now.length, score, 0.01).map(
      ([row, column]) => [now[column], was[row]] as [PageBlock, PageBlock]
    )
  })
  return new Map(pairs)
}

/** The hunks in groups, where those that a block has moved between are in one group. */
export function groupMoves(hunks: Hunk[]): Hunk[][] {
  const groupOf = new Map(hunks.map((hunk) => [hunk, [hunk]]))
  const placesOf = (side: 'was' | 'now') =>
    hunks.flatMap((hunk) => hunk[side].leaves.map((leaf) => ({hunk, leaf})))
  const keyOf = ({leaf}: {leaf: PageBlock}): string => fingerprintOf(leaf)
  for (const [from, to] of pairByKey(placesOf('was'), placesOf('now'), keyOf, keyOf, 'single')) {
    const joined = [...new Set([from, to].flatMap(({hunk}) => groupOf.get(hunk) ?? []))]
    for (const hunk of joined) groupOf.set(hunk, joined)
  }
  return [...groupBy(hunks, (hunk) => groupOf.get(hunk)).values()]
}
