import {align} from '../diff/align.js'
import {overlap, type Tokens, wordsOf} from '../diff/likeness.js'
import {familyOf, isHeading, isKey, type PageBlock, textOf} from '../page/block.js'
import {fingerprintIn, ownName} from '../page/identity.js'
import type {Old} from '../stored/outline.js'
import type {Matches} from './matches.js'

/** A run of unmatched old units, and the unmatched units that now follow or precede its neighbours. */
interface Gap {
  olds: Old[]
  after: PageBlock[]
  before: PageBlock[]
}

const mostComparisons = 2_000_000

/** Finds the likely new source of each unit that changed. Such a match is only ever shown, or used as an anchor. */
export function matchChanged(matches: Matches, sections: Map<Old, PageBlock>): void {
  if (matches.freeOlds.length === 0) return
  const {page} = matches
  const words = new Map<Old | PageBlock, Tokens>()
  const wordsIn = (unit: Old | PageBlock, text: string): Tokens => {
    if (!words.has(unit)) words.set(unit, wordsOf(text))
    return words.get(unit) as Tokens
  }
  const similarity = (old: Old, block: PageBlock): number => {
    if (matches.oldOf.has(block) || familyOf(old) !== familyOf(block)) return -Infinity
    if (old.text === undefined) return 0
    const text = textOf(page, block)
    const name = ownName(old.kind, old.text)
    if (name !== undefined && name === ownName(block.kind, text))
      return 1 + overlap(wordsIn(old, old.text), wordsIn(block, text))
    return isKey(old) || (old.kind === 'marker' && name !== ownName(block.kind, text))
      ? -Infinity
      : overlap(wordsIn(old, old.text), wordsIn(block, text))
  }
  const alignGap = (olds: Old[], news: PageBlock[], least: number): void => {
    // Under a heading that is new, only shared words make a block the successor of an old one.
    const newHeading = olds.some(isHeading) ? -1 : news.findIndex(isHeading)
    const score = (row: number, column: number): number => {
      const value = similarity(olds[row] as Old, news[column] as PageBlock)
      return value < (newHeading >= 0 && column > newHeading ? Math.max(least, 0.25) : least)
        ? -Infinity
        : value + 0.3
    }
    for (const [row, column] of align(olds.length, news.length, score, 0))
      matches.link(olds[row] as Old, news[column] as PageBlock)
  }

  for (const [old, block] of sections) matches.link(old, block)
  const candidates = newcomers(matches)
  const linkAnywhere = (least: number): void => {
    const olds = matches.freeOlds.filter((old) => old.text !== undefined && old.kind !== 'attr')
    if (olds.length * candidates.length > mostComparisons) return
    const pairs = olds.flatMap((old) =>
      candidates.flatMap((block) => {
        const value = similarity(old, block)
        return value < least ? [] : [{old, block, value}]
      })
    )
    for (const {old, block} of pairs.sort((left, right) => right.value - left.value)) matches.link(old, block)
  }

  for (const {olds, after, before} of gaps(matches)) alignGap(olds, [...new Set([...after, ...before])], 0.5)
  linkAnywhere(0.6)
  for (const {olds, after, before} of gaps(matches)) {
    // The neighbours have drifted apart.
    if (after[0] !== before[0]) alignGap(olds, [...after, ...before], 0.25)
  }
  for (const {olds, after} of gaps(matches)) alignGap(olds, after, 0)
  for (const {olds, before} of gaps(matches)) alignGap(olds, before, 0)
}

/** The old units that are gone with nothing in their place, and that were not merged into a neighbour. */
export function findDeleted(matches: Matches): Set<Old> {
  const {page, olds: sequence, now} = matches
  const deleted = new Set<Old>()
  for (const {olds, after, before} of gaps(matches)) {
    const [above, below] = [sequence.beside(olds[0] as Old, -1), sequence.beside(olds.at(-1) as Old, 1)]
    const isUnknown = matches.skippedBefore(olds[0]) > 0 && matches.skippedBefore(below) > 0
    if (isUnknown || after.length + before.length > 0) continue
    const rewritten = [above, below].flatMap((old) => {
      const block = old && now.get(old)
      return block && fingerprintIn(block.id) !== fingerprintIn(old.id)
        ? [new Set(wordsOf(textOf(page, block)))]
        : []
    })
    for (const old of olds) {
      const words = wordsOf(old.text ?? '')
      if (!rewritten.some((other) => words.filter((word) => other.has(word)).length * 2 > words.length))
        deleted.add(old)
    }
  }
  return deleted
}

/** The unmatched units from `index` on, in reading order, at most `most`. */
function runFrom({news, oldOf}: Matches, index: number, step: 1 | -1, most = Infinity): PageBlock[] {
  const run: PageBlock[] = []
  for (
    let block = news.units[index];
    block && !oldOf.has(block) && run.length < most;
    block = news.units[index + step * run.length]
  )
    run.push(block)
  return step === 1 ? run : run.reverse()
}

function gaps(matches: Matches): Gap[] {
  const {olds, news, now} = matches
  const found: Gap[] = []
  for (let start = 0; start < olds.units.length; start++) {
    if (now.has(olds.units[start] as Old)) continue
    let end = start + 1
    while (
      end < olds.units.length &&
      !now.has(olds.units[end] as Old) &&
      !matches.skippedBefore(olds.units[end])
    )
      end++
    const [above, below] = [olds.units[start - 1], olds.units[end]]
    const [opensBlind, endsBlind] = [olds.units[start], below].map((old) => matches.skippedBefore(old) > 0)
    // Towards units that the outline leaves out, only the nearest can be meant.
    const most = opensBlind || endsBlind ? end - start + 1 : Infinity
    found.push({
      olds: olds.units.slice(start, end),
      after: opensBlind ? [] : runFrom(matches, news.indexOf(above && now.get(above)) + 1, 1, most),
      before: endsBlind
        ? []
        : runFrom(matches, (below ? news.indexOf(now.get(below)) : news.units.length) - 1, -1, most)
    })
    start = end - 1
  }
  return found
}

/** The unmatched units, but for stretches that the outline leaves out and that have not grown. */
function newcomers(matches: Matches): PageBlock[] {
  const {olds, news, now} = matches
  const known = new Set<PageBlock>()
  for (const [index, above] of [undefined, ...olds.units].entries()) {
    const skipped = matches.skippedBefore(olds.units[index])
    if (skipped === 0 || (above && !now.has(above))) continue
    const run = runFrom(matches, news.indexOf(above && now.get(above)) + 1, 1)
    if (run.length <= skipped) for (const block of run) known.add(block)
  }
  return matches.freeNews.filter((block) => !known.has(block))
}
