/**
 * A translator may split a paragraph or merge several, while pairing is one to one and leaves the other halves
 * unpaired. So each unpaired paragraph is tried as a part of the pair next to it, and joins if that makes the two
 * sides more alike in length, number of sentences, code and links. A slight gain is enough: a note or an omission
 * that is taken for a half is only flagged along with its paragraph, but a half that is missed stays on the page when it is outdated.
 */

import {type BlockPage, blocksBelow, type PageBlock, textOf, textOfRun} from '../page/block.js'
import {fingerprint} from '../page/identity.js'
import {likeness, traitsOf} from './likeness.js'
import type {Pairing} from './pair.js'

/** Neighbouring blocks of the base, and those of the copy that say the same. One side has a single block. */
export interface Run {
  ours: PageBlock[]
  theirs: PageBlock[]
}

const leastGain = 0.05
const longestRun = 4

/** A paragraph without words, or in parentheses, is an aside. */
const couldBeHalf = (text: string): boolean => /\p{L}/u.test(text) && !/^[(（][^()（）]*[)）]$/.test(text)

/** The splits and merges, by the block of the base that `pairing` has paired. `expected` is as for `Pairing`. */
export function findRuns(
  base: BlockPage,
  copy: BlockPage,
  pairing: Pairing,
  expected: ReadonlyMap<PageBlock, string> = new Map()
): Map<PageBlock, Run> {
  const runs = new Map<PageBlock, Run>()
  const unpaired = (page: BlockPage, paired: Map<PageBlock, PageBlock>): Set<PageBlock | undefined> =>
    new Set(blocksBelow(page.root).filter((block) => !paired.has(block)))
  const free = {ours: unpaired(base, pairing.copyOf), theirs: unpaired(copy, pairing.originalOf)}
  if (free.ours.size + free.theirs.size === 0) return runs
  const siblings = new Siblings()

  // What an earlier overlay had as one text stays one.
  for (const [ours, text] of expected) {
    const first = text.includes('\n\n') && !pairing.moved.has(ours) ? pairing.copyOf.get(ours) : undefined
    const theirs = first && runWithText(copy, first, text, (block) => siblings.beside(block, 1), free.theirs)
    if (!theirs) continue
    runs.set(ours, {ours: [ours], theirs})
    for (const block of theirs) free.theirs.delete(block)
  }

  const pairs = [...pairing.copyOf].filter(
    ([ours, theirs]) => ours.kind === 'p' && !runs.has(ours) && textOf(base, ours) !== textOf(copy, theirs)
  )
  const isOpen = (side: keyof Run, block: PageBlock | undefined): block is PageBlock =>
    free[side].has(block) && block?.kind === 'p' && couldBeHalf(textOf(side === 'ours' ? base : copy, block))
  const extensions = (run: Run): {side: keyof Run; block: PageBlock; run: Run}[] =>
    (['ours', 'theirs'] as const).flatMap((side) => {
      const blocks = run[side]
      if (run[side === 'ours' ? 'theirs' : 'ours'].length > 1 || blocks.length >= longestRun) return []
      const [above, below] = [siblings.beside(blocks[0], -1), siblings.beside(blocks.at(-1), 1)]
      return [
        ...(isOpen(side, below) ? [{side, block: below, run: {...run, [side]: [...blocks, below]}}] : []),
        ...(isOpen(side, above) ? [{side, block: above, run: {...run, [side]: [above, ...blocks]}}] : [])
      ]
    })
  const alone = ([ours, theirs]: [PageBlock, PageBlock]): Run => ({ours: [ours], theirs: [theirs]})
  const open = pairs.filter((pair) => !pairing.moved.has(pair[0]) && extensions(alone(pair)).length > 0)
  if (open.length === 0) return runs

  const ratio = lengthRatio(base, copy, pairs, new Set(open))
  const traits = (page: BlockPage, blocks: PageBlock[]) =>
    traitsOf('p', blocks.map((block) => textOf(page, block)).join(' '), 'p')
  const score = ({ours, theirs}: Run): number =>
    likeness(traits(base, ours), traits(copy, theirs), ratio, -Infinity)

  for (let length = 1; length < longestRun; length++) {
    const offers = open.flatMap((pair) => {
      const from = runs.get(pair[0])
      const current = from ?? alone(pair)
      return extensions(current).map((offer) => ({
        ...offer,
        leader: pair[0],
        from,
        gain: score(offer.run) - score(current)
      }))
    })
    for (const {side, block, run, leader, from, gain} of offers.sort((left, right) => right.gain - left.gain))
      if (gain > leastGain && runs.get(leader) === from && free[side].delete(block)) runs.set(leader, run)
  }
  return runs
}

/** How much longer the translation is, by the pairs that are not in doubt, or else as if it were as long. */
function lengthRatio(
  base: BlockPage,
  copy: BlockPage,
  pairs: [PageBlock, PageBlock][],
  doubtful: Set<[PageBlock, PageBlock]>
): number {
  const lengthOf = (page: BlockPage, block: PageBlock): number =>
    traitsOf('p', textOf(page, block), 'p').length
  let [ours, theirs] = [20, 20]
  for (const pair of pairs) {
    if (doubtful.has(pair)) continue
    ours += lengthOf(base, pair[0])
    theirs += lengthOf(copy, pair[1])
  }
  return theirs / ours
}

/** The blocks from `first` on that together have this text, if there are several. */
function runWithText(
  copy: BlockPage,
  first: PageBlock,
  text: string,
  next: (block: PageBlock) => PageBlock | undefined,
  free: Set<PageBlock | undefined>
): PageBlock[] | undefined {
  const wanted = fingerprint('p', text)
  const run = [first]
  for (let block = next(first); block && free.has(block); block = next(block)) {
    run.push(block)
    const written = textOfRun(copy, run)
    if (fingerprint('p', written) === wanted) return run
    if (written.length > 2 * text.length) break
  }
  return undefined
}

/** Finds a block's neighbours without searching its parent each time. */
class Siblings {
  readonly #indexes = new Map<PageBlock, number>()

  beside(block: PageBlock | undefined, step: 1 | -1): PageBlock | undefined {
    const children = block?.parent?.children
    if (!block || !children) return undefined
    if (!this.#indexes.has(block))
      for (const [index, child] of children.entries()) this.#indexes.set(child, index)
    return children[(this.#indexes.get(block) ?? 0) + step]
  }
}
