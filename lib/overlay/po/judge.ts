import {carryChange} from '../carry/change.js'
import {type BlockPage, isHeading} from '../page/block.js'
import {meansTheSame} from '../page/meaning.js'
import {type Entry, hideMark, isMark, joinMark} from './file/catalog.js'
import {kindOfEntry, type Unit, withoutBlankEnds} from './units/units.js'

/** An entry and its unit. */
export interface Match {
  entry: Entry
  unit: Unit
  /** The entry's text, ready for use. It is empty if there is no translation. */
  text: string
  isStale: boolean
  /** The source that a stale text was written for, if it is known and differs from the unit's. */
  was?: string | undefined
  /** The text has taken over a change of its source. */
  isCarried?: true
  /** It is stale because one of the paragraphs that share its translation has changed. */
  isShared?: true
}

/** The kind by which a unit's text is compared and carried. */
const textKindOf = ({slot, block}: Unit): string => (slot ? 'p' : block.kind)

export function judge(page: BlockPage, entry: Entry, unit: Unit, carry: boolean): Match {
  let text = isMark(entry.text) ? entry.text.trim() : withoutBlankEnds(entry.text.replace(/\r\n?/g, '\n'))
  if (unit.slot || unit.kind === 'p') text = text.replace(/^[ \t]+/, '')
  if (!text) return {entry, unit, text, isStale: false}
  const oldKind = kindOfEntry(entry)
  // A heading that names its level only in order to name its id follows the source's level.
  if (isHeading(unit) && isHeading({kind: oldKind}) && text.startsWith(`${'#'.repeat(Number(oldKind[1]))} `))
    text = text.replace(/^#+/, '#'.repeat(Number(unit.kind[1])))

  const isSource = (other: string | undefined): boolean =>
    other === unit.source ||
    (other !== undefined && !unit.slot?.name && meansTheSame(page, textKindOf(unit), other, unit.source))
  const was = entry.fuzzy ? entry.previous : entry.source
  // Only a person may take back a `fuzzy` that no change of the source explains.
  if (entry.fuzzy && (was === undefined || was === entry.source)) return {entry, unit, text, isStale: true}
  if (isSource(was) || (entry.source !== unit.source && isSource(text)))
    return {entry, unit, text, isStale: false}
  const carried = carry ? carryText(page, unit, was as string, unit.source, text) : undefined
  return carried
    ? {entry, unit, text: carried, isStale: false, isCarried: true}
    : {entry, unit, text, isStale: true, was}
}

/** The text with the change from `was` to `now`, if that needs no translator. A block that is left out stays out. */
export function carryText(
  page: BlockPage,
  unit: Unit,
  was: string,
  now: string,
  text: string
): string | undefined {
  const carried = carryChange(page, textKindOf(unit), was, now, isMark(text) ? was : text)
  return (
    carried && (text === hideMark ? text : text !== joinMark ? carried : carried === was ? text : undefined)
  )
}

/**
 * Whether `text` can be a person's revision of a fuzzy entry. A formatter's respelling is none, nor is a block
 * added beside it. Nor is a new address or other literal, if the words of the source have changed.
 */
export function isRevision(page: BlockPage, {entry, unit, text: old}: Match, text: string): boolean {
  if (!old || !text || isMark(old) || isMark(text)) return true
  if (`\n\n${text}\n\n`.includes(`\n\n${old}\n\n`)) return false
  const bare = (own: string): string =>
    isHeading(unit) ? own.replace(/^#{1,6} (.*?)(?: \{#\S+\})?$/, '$1') : own
  const carried = carryText(page, unit, bare(old), bare(text), bare(old))
  if (carried === undefined) return true
  const {previous, source} = entry
  return (
    carried !== bare(old) && (!previous || carryText(page, unit, previous, source, previous) !== undefined)
  )
}

/** Blocks that share one translation are stale together, so that no half of it stays unflagged. */
export function judgeJoined(entries: readonly Entry[], matches: ReadonlyMap<Unit, Match>): void {
  const byEntry = new Map(Array.from(matches.values(), (match) => [match.entry, match]))
  const groups: Entry[][] = []
  for (const entry of entries) {
    if (entry.text.trim() === joinMark && groups.length > 0) groups.at(-1)?.push(entry)
    else groups.push([entry])
  }
  for (const group of groups.filter(({length}) => length > 1)) {
    const members = group.map((entry) => byEntry.get(entry))
    const follows = (above: Match | undefined, {unit: {block}}: Match): boolean =>
      block.parent?.children[block.parent.children.indexOf(block) - 1] === above?.unit.block
    const holds = members.every(
      (match, index) => match?.text && !match.isStale && (index === 0 || follows(members[index - 1], match))
    )
    if (holds) continue
    for (const match of members) if (match?.text) Object.assign(match, {isStale: true, isShared: true})
  }
}
