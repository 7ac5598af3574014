import {type Demand, pairByKey} from '../../values/group.js'
import {blocksBelow, isHeading, type PageBlock, textOf} from '../page/block.js'
import {fingerprint, fingerprintIn} from '../page/identity.js'
import {meaningOfBlock, meaningOfText, meansTheSame} from '../page/meaning.js'
import type {Old} from '../stored/outline.js'
import type {Matches} from './matches.js'
import {matchSections} from './sections.js'

type Clue = 'section' | 'before' | 'after' | 'landmark'

/** How identical blocks are told apart, from the surest clues to none. */
const tiers: [Clue[], Demand][] = [
  [['section', 'landmark', 'before', 'after'], 'equal'],
  [['section', 'before', 'after'], 'equal'],
  [['section'], 'equal'],
  [['section', 'before'], 'equal'],
  [['section', 'after'], 'equal'],
  [['section', 'landmark'], 'equal'],
  [['before', 'after'], 'equal'],
  [['section'], 'any'],
  [['before'], 'equal'],
  [['after'], 'equal'],
  [['landmark'], 'equal'],
  [[], 'equal']
]

const print = (unit: {id: string}): string => fingerprintIn(unit.id)

/** Finds the units that still say what they did, wherever they are. Gives the sections that it went by. */
export function matchUnchanged(matches: Matches): Map<Old, PageBlock> {
  const {page, news, now} = matches
  matchInPlace(matches)
  for (const [old, block] of pairByKey(matches.freeOlds, news.units, print, print, 'single'))
    matches.link(old, block)
  const sections = matchSections(matches)
  for (const [old, block] of sections) if (print(old) === print(block)) matches.link(old, block)
  matchTwins(matches, sections, matches.freeOlds, print, print)

  // Equal fingerprints do not prove equal meaning, so the stored text is compared where it can be.
  // The text of an unresolved edit is older than its block's fingerprint.
  for (const [old, block] of now) {
    const text = textOf(page, block)
    if (old.text === undefined || old.text === text || fingerprint(old.kind, old.text) !== print(old))
      continue
    if (!meansTheSame(page, old.kind, old.text, text)) matches.unlink(old)
  }

  const left = matches.freeOlds.filter((old) => old.text !== undefined)
  const lost = blocksBelow(matches.outline.root).filter((old) => old.lost && old.text !== undefined)
  if (left.length + lost.length === 0) return sections
  const kinds = new Set([...left, ...lost].map((old) => old.kind))
  const ours = remember((old: Old) => `${old.kind} ${meaningOfText(page, old.kind, old.text ?? '')}`)
  const theirs = remember((block: PageBlock) =>
    kinds.has(block.kind) ? `${block.kind} ${meaningOfBlock(page, block)}` : undefined
  )
  matchTwins(matches, sections, left, ours, theirs)
  // The rest have moved with no clue left, or have come back.
  const rest = [...left.filter((old) => !now.has(old)), ...lost]
  for (const [old, block] of pairByKey(rest, matches.freeNews, ours, theirs, 'any')) matches.link(old, block)
  return sections
}

/** If the page has each unit where the outline does, there is nothing to guess. */
function matchInPlace(matches: Matches): void {
  const {olds, news} = matches
  let index = -1
  const pairs = olds.units.map((old) => {
    index += matches.skippedBefore(old) + 1
    return [old, news.units[index]] as const
  })
  if (index + 1 + matches.skippedBefore(undefined) !== news.units.length) return
  if (pairs.every(([old, block]) => old.id === block?.id))
    for (const [old, block] of pairs) matches.link(old, block as PageBlock)
}

function remember<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>()
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key))
    return known.get(key) as Value
  }
}

function matchTwins(
  matches: Matches,
  sections: Map<Old, PageBlock>,
  free: Old[],
  ours: (old: Old) => string,
  theirs: (block: PageBlock) => string | undefined
): void {
  if (free.length === 0) return
  const {olds, news, now, oldOf} = matches
  const wanted = new Set<string | undefined>(free.map(ours))
  let [lefts, rights] = [free, matches.freeNews.filter((block) => wanted.has(theirs(block)))]
  if (rights.length === 0) return
  const oldLandmarks = landmarks(olds.units, (old) => now.get(old))
  const newLandmarks = landmarks(news.units, (block) => (oldOf.has(block) ? block : undefined))
  // What follows the last block of a section says nothing about it: sections move.
  const neighbour = (unit: {id: string; kind: string} | undefined, step: number): string =>
    !unit || (step > 0 && isHeading(unit)) ? '' : print(unit)

  const oldClue = (old: Old, clue: Clue): string | number => {
    if (clue === 'landmark') return news.indexOf(oldLandmarks.get(old))
    if (clue !== 'section')
      return neighbour(olds.beside(old, clue === 'after' ? 1 : -1), clue === 'after' ? 1 : -1)
    const heading = olds.headingOf(old)
    return heading && !sections.has(heading) ? 'unknown' : news.indexOf(heading && sections.get(heading))
  }
  const newClue = (block: PageBlock, clue: Clue): string | number => {
    if (clue === 'landmark') return news.indexOf(newLandmarks.get(block))
    if (clue === 'section') return news.indexOf(news.headingOf(block))
    return neighbour(news.beside(block, clue === 'after' ? 1 : -1), clue === 'after' ? 1 : -1)
  }

  for (const [clues, demand] of tiers) {
    const left = (old: Old): string => `${clues.map((clue) => oldClue(old, clue))} ${ours(old)}`
    const right = (block: PageBlock): string =>
      `${clues.map((clue) => newClue(block, clue))} ${theirs(block)}`
    for (const [old, block] of pairByKey(lefts, rights, left, right, demand)) matches.link(old, block)
    lefts = lefts.filter((old) => !now.has(old))
    rights = rights.filter((block) => !oldOf.has(block))
  }
}

/** For each unit, where the nearest matched unit above it now is. */
function landmarks<Unit>(
  units: Unit[],
  placeOf: (unit: Unit) => PageBlock | undefined
): Map<Unit, PageBlock | undefined> {
  const found = new Map<Unit, PageBlock | undefined>()
  let last: PageBlock | undefined
  for (const unit of units) {
    last = placeOf(unit) ?? last
    found.set(unit, last)
  }
  return found
}
