// Tells from its record what has been edited in a plain Markdown copy of a page, and takes that into the PO file.

import {groupBy} from '../../../values/group.js'
import {type BlockPage, type PageBlock, textOf} from '../../page/block.js'
import {translationOf} from '../bind.js'
import {composeBlock, type Translation} from '../compose.js'
import {type Catalog, hideMark, isMark, joinMark} from '../file/catalog.js'
import {carryText, isRevision, type Match} from '../judge.js'
import {matchEntries} from '../match.js'
import {setTranslations} from '../set-translations.js'
import {isCovered, type Unit, unitsOf} from '../units/units.js'
import {type Hints, joinedHint, printOf} from './hints.js'
import {type CopyReading, readCopy} from './read-copy.js'
import {type CopyRecord, type Stamps, stampOf} from './record.js'

/** Hints that make a copy pair with the page as the catalog says it should. */
export function hintsFrom(page: BlockPage, catalog: Catalog): Hints {
  const filled = [...matchEntries(page, catalog).matches.values()].filter(({text}) => text)
  return new Map(
    Array.from(
      groupBy(filled, ({unit}) => unit.block),
      ([block, matches]) => {
        const translations = new Map(matches.map((match) => [match.unit, translationOf(match)]))
        const text = composeBlock(page, block, translations) as string
        const parts = new Set([text, ...text.split(/\n\s*\n/), ...text.split(/\n(.*)/s, 2)])
        if (matches[0]?.text === joinMark) return [block, [joinedHint]]
        return [block, text === hideMark ? [] : [...parts].map(printOf)]
      }
    )
  )
}

/** The stamp of an entry as it stands in the file. */
const stampOfMatch = (match: Match | undefined): string =>
  stampOf(match && {...translationOf(match), text: match.entry.text.trim()})

const laterStamp = (match: Match | undefined): string | undefined =>
  match && match.entry.source !== match.unit.source
    ? stampOf({text: match.entry.source, layout: []})
    : undefined

/**
 * The record of a copy that is in step with its catalog. A text that is stale in the `earlier` record of the same
 * source stays so until it is edited, so that accepting it in the PO file calls for no sync.
 */
export function recordOf(
  page: BlockPage,
  copy: BlockPage,
  reading: CopyReading,
  catalog: Catalog,
  earlier?: CopyRecord
): CopyRecord {
  const {matches} = matchEntries(page, catalog)
  const stamps = new Map(
    unitsOf(page).all.map((unit): [Unit, Stamps] => {
      const [match, old] = [matches.get(unit), earlier?.stamps.get(unit)]
      const stamp = stampOf(reading.translations.get(unit))
      const isStale = match?.isStale || (old?.isStale && old.copy === stamp)
      return [unit, {copy: stamp, po: stampOfMatch(match), later: laterStamp(match), isStale}]
    })
  )
  const hints = new Map(
    Array.from(reading.translations.keys(), ({block}) => [
      block,
      reading.joined.has(block)
        ? [joinedHint]
        : (reading.runs.get(block) ?? []).map((theirs) => printOf(textOf(copy, theirs)))
    ])
  )
  return {page, hints, stamps}
}

export interface TakenEdits {
  catalog: Catalog
  /** The edits that went into the catalog. */
  taken: Map<Unit, Translation>
  /** The units that changed in both the copy and the catalog. Neither side's text is touched. */
  clashes: {unit: Unit; copy: string; po: string}[]
  /** The record with the taken edits, for a copy that a clash keeps from being brought up to date. */
  record: CopyRecord
  /** The texts that the copy has. */
  texts: Set<string>
  reading: CopyReading
  /** How many blocks the copy lacks that were not taken as left out. */
  lacking: number
}

const none: Translation = {text: '', layout: []}

interface TakeOptions {
  /** Whether a missing block is an edit. Default: `true`. */
  takesHides?: boolean
  /** Whether the edit of a block, which the copy has as `run`, is stale in any case. Default: none is. */
  isGuess?(block: PageBlock, run: readonly PageBlock[]): boolean
}

/** Takes what has changed in the copy since its record. */
export function takeEdits(
  record: CopyRecord,
  copy: BlockPage,
  catalog: Catalog,
  {takesHides = true, isGuess}: TakeOptions = {}
): TakenEdits {
  const {page} = record
  const {all} = unitsOf(page)
  const reading = readCopy(page, copy, record.hints)
  const {translations} = reading
  const {matches} = matchEntries(page, catalog)
  const stampsOf = (unit: Unit): Stamps => record.stamps.get(unit) ?? {copy: '', po: ''}
  const inCopy = (unit: Unit): Translation => translations.get(unit) ?? none
  // An entry that is missing, as from a PO file that was deleted, is no wish to take its translation back.
  const isMissing = (unit: Unit): boolean =>
    !matches.has(unit) && translations.has(unit) && stampsOf(unit).po !== ''
  const isEdited = (unit: Unit): boolean =>
    (stampOf(inCopy(unit)) !== stampsOf(unit).copy || isMissing(unit)) &&
    (takesHides || !isMark(inCopy(unit).text))
  const differs = (unit: Unit): boolean => stampOf(inCopy(unit)) !== stampOfMatch(matches.get(unit))
  const isEditedInPo = (unit: Unit): boolean => {
    const match = matches.get(unit)
    if (!match?.text || stampOfMatch(match) === stampsOf(unit).po || !differs(unit)) return false
    // The entry of a deleted block may be proposed for a new one, although no one has edited it.
    if (record.leftBehind?.has(stampOfMatch(match))) return false
    // A change that a sync has carried is no person's edit, and carrying it back shows that.
    const text = match.was && carryText(page, unit, match.was, unit.source, match.text)
    return !text || stampOf({...translationOf(match), text}) !== stampsOf(unit).po
  }

  const edited = all.filter(isEdited)
  const rivals = edited.length > 0 ? all.filter(isEditedInPo) : []
  const covers = (outer: Unit, inner: Unit): boolean =>
    outer === inner || (!outer.slot && isCovered(inner, new Set([outer.block])))
  const clashes = edited.flatMap((unit) => {
    const rival = rivals.find((other) => covers(unit, other) || covers(other, unit))
    if (!rival) return []
    const [copy, po] = [inCopy(unit).text || unit.source, matches.get(rival)?.text ?? '']
    return {unit: covers(unit, rival) ? unit : rival, copy, po}
  })
  const free = edited.filter((unit) => !clashes.some((clash) => covers(clash.unit, unit)))
  const taken = new Map(free.filter(differs).map((unit) => [unit, inCopy(unit)]))
  const isInformed = (unit: Unit): boolean =>
    matches.get(unit)?.entry.fuzzy === true && stampsOf(unit).later === laterStamp(matches.get(unit))
  const stamps = new Map(record.stamps)
  const staysStale = (unit: Unit): boolean | undefined => {
    const match = matches.get(unit)
    if (match) return match.entry.fuzzy && !isRevision(page, match, inCopy(unit).text)
    return stampsOf(unit).isStale && stampsOf(unit).copy === stampOf(inCopy(unit))
  }
  const stale = new Set(
    free.filter((unit) => isGuess?.(unit.block, reading.runs.get(unit.block) ?? []) || staysStale(unit))
  )
  for (const unit of free)
    stamps.set(unit, {copy: stampOf(inCopy(unit)), po: stampOf(inCopy(unit)), isStale: stale.has(unit)})
  const lacking = takesHides ? [] : all.filter((unit) => isMark(inCopy(unit).text) && differs(unit))
  for (const unit of lacking) stamps.set(unit, {...stampsOf(unit), copy: stampOf(inCopy(unit))})
  return {
    catalog: setTranslations(page, catalog, taken, {informed: new Set(free.filter(isInformed)), stale}),
    taken,
    reading,
    lacking: lacking.length,
    clashes,
    record: {...record, stamps},
    texts: new Set(Array.from(translations.values(), ({text}) => text))
  }
}
