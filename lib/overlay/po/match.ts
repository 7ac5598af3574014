/**
 * Finds the unit of the page that each entry belongs to. After a sync, the keys of the entries say it all. If the
 * source has changed since, the entries are the outline of the old page, and `recognise`, which does this for every
 * overlay, finds them among the units: it tells repeats apart and proposes the new source of what was reworded.
 */

import {groupBy, pairByKey} from '../../values/group.js'
import {overlap, wordsOf} from '../diff/likeness.js'
import {type BlockPage, isHeading, looseBlock, type PageBlock} from '../page/block.js'
import {createNamer, fingerprint} from '../page/identity.js'
import {findDeleted} from '../recognise/changed.js'
import {recognise} from '../recognise/recognise.js'
import type {Old} from '../stored/outline.js'
import {type Catalog, type Entry, isFilled, isMark, keyOf} from './file/catalog.js'
import {judge, judgeJoined, type Match} from './judge.js'
import {
  isCovered,
  isMatterEntry,
  kindOfEntry,
  proseTest,
  textKeyOf,
  type Unit,
  unitsOf
} from './units/units.js'

export interface Matching {
  /** In page order. */
  matches: Map<Unit, Match>
  /** The entries that have no unit, in the order of the file. */
  unmatched: Entry[]
  /** Those whose source was deleted with nothing in its place. */
  deleted: Set<Entry>
}

class Links {
  readonly unitOf = new Map<Entry, Unit>()
  readonly entryOf = new Map<Unit, Entry>()

  add(pairs: Iterable<readonly [Entry, Unit]>): void {
    for (const [entry, unit] of pairs) {
      if (this.unitOf.has(entry) || this.entryOf.has(unit)) continue
      this.unitOf.set(entry, unit)
      this.entryOf.set(unit, entry)
    }
  }
}

/** With `carry`, a change of the source that needs no translator is made in the text too. */
export function matchEntries(page: BlockPage, catalog: Catalog, carry = false): Matching {
  const {all} = unitsOf(page)
  const isProse = proseTest(catalog)
  const live = catalog.entries.filter(({obsolete}) => !obsolete)
  const remembered = catalog.entries.filter((entry) => entry.obsolete && isFilled(entry)).reverse()
  const links = new Links()
  const deleted = new Set<Entry>()
  links.add(pairsByKey(page, live, isProse))

  const free = (entries: readonly Entry[]): Entry[] => entries.filter((entry) => !links.unitOf.has(entry))
  const freeUnits = (): Unit[] => all.filter((unit) => !links.entryOf.has(unit))
  const linkByText = (entries: Entry[], units: Unit[], demand: 'single' | 'any', old = false): void => {
    const ofEntry = ({context, source, fuzzy, previous}: Entry): string | undefined =>
      old
        ? fuzzy && previous
          ? textKeyOf({context, source: previous})
          : undefined
        : textKeyOf({context, source})
    const open = units.filter((unit) => !links.entryOf.has(unit))
    const pairs = pairByKey(free(entries), open, ofEntry, textKeyOf, demand)
    links.add(pairs.filter(([entry, unit]) => mayBeSame(entry, unit, isProse(unit))))
  }
  const linkByPlace = (
    entries: Entry[],
    units: Unit[],
    field: 'context' | 'place',
    demand: 'single' | 'any'
  ): void => {
    const placed = free(entries).filter(({context}) => context !== undefined)
    const open = units.filter((unit) => !links.entryOf.has(unit))
    links.add(
      pairByKey(placed, open, keyOf, (unit) => keyOf({context: unit[field], source: unit.source}), demand)
    )
  }
  // Repeated text that comes back gets the translation that it had in that place.
  const linkRemembered = (units: Unit[]): void => {
    linkByPlace(remembered, units, 'context', 'any')
    linkByPlace(remembered, units, 'place', 'any')
    linkByText(remembered, units, 'any')
  }

  if (free(live).length > 0) {
    // A cell that is no longer repeated has no context, but its row still says which entry was its own.
    linkByPlace(
      live,
      freeUnits().filter(({kind, context}) => kind === 'cell' && context === undefined),
      'place',
      'single'
    )
    linkByText(live, freeUnits(), 'single')
    // Source that comes back finds its old text, before a changed entry is proposed for it.
    const waiting = new Set(free(live).map(({source}) => source))
    const newcomers = freeUnits().filter(({source}) => !waiting.has(source))
    linkByText(live, newcomers, 'any', true)
    linkRemembered(newcomers)
    const found = free(live).length > 0 ? recognised(page, live, links, isProse, deleted) : []
    links.add(found.filter(([entry, unit]) => entry.source === unit.source))
    linkByText(live, freeUnits(), 'any')
    links.add(found)
  }
  if (remembered.length > 0) {
    linkRemembered(freeUnits())
    linkByText(remembered, freeUnits(), 'any', true)
  }

  const matches = new Map<Unit, Match>()
  for (const unit of all) {
    const entry = links.entryOf.get(unit)
    if (entry) matches.set(unit, judge(page, entry, unit, carry))
  }
  judgeJoined(live, matches)
  return {matches, unmatched: free(catalog.entries), deleted}
}

const withoutNumber = (context: string | undefined): string | undefined => context?.replace(/ \(\d+\)$/, '')

/** The numbers of repeats count only while their section has as many as before. */
function pairsByKey(page: BlockPage, entries: Entry[], isProse: (unit: Unit) => boolean): [Entry, Unit][] {
  const {all, byKey} = unitsOf(page)
  const pairs = entries.flatMap((entry): [Entry, Unit][] => {
    const unit = byKey.get(keyOf(entry))
    return unit ? [[entry, unit]] : []
  })
  const found = new Set<Entry | Unit>(pairs.flat())
  const wholes = new Set(pairs.flatMap(([entry, {slot, block}]) => (!slot && isFilled(entry) ? block : [])))
  const groupOf = ({context, source}: Entry | Unit): string =>
    keyOf({context: withoutNumber(context), source})
  const unsettled = new Set(
    [
      ...entries.filter((entry) => !found.has(entry)),
      ...all.filter((unit) => !found.has(unit) && isProse(unit) && !isCovered(unit, wholes))
    ].map(groupOf)
  )
  return unsettled.size === 0 ? pairs : pairs.filter(([entry]) => !unsettled.has(groupOf(entry)))
}

/** Code has no entry of its own, so a removal must not pass to a twin that has always stood elsewhere. */
function mayBeSame(entry: Entry, unit: Unit, isProse: boolean): boolean {
  if (isProse || !isMark(entry.text) || entry.context === undefined || unit.isOuter) return true
  return [unit.place, unit.context].includes(withoutNumber(entry.context))
}

/** What `recognise` makes of the entries that are left. Those that are linked already are its landmarks. */
function recognised(
  page: BlockPage,
  entries: Entry[],
  links: Links,
  isProse: (unit: Unit) => boolean,
  deleted: Set<Entry>
): [Entry, Unit][] {
  const [nameOld, nameNew] = [createNamer(), createNamer()]
  const root: Old = {id: 'root', kind: 'root', parent: undefined, children: [], skipped: 0, lost: false}
  const landmarks = new Map<Unit, string>()
  const entryOf = new Map<Old, Entry>()
  for (const [index, entry] of entries.entries()) {
    const unit = links.unitOf.get(entry)
    const kind = unit?.kind ?? kindOfEntry(entry)
    const id = unit ? `${kind}-known${index}` : nameOld(fingerprint(kind, entry.source))
    const old: Old = {...root, id, kind, parent: root, children: [], text: unit ? undefined : entry.source}
    root.children.push(old)
    if (unit) landmarks.set(unit, id)
    else entryOf.set(old, entry)
  }

  const wanted = groupBy(entryOf.keys(), ({kind}) => kind)
  const unitOf = new Map<PageBlock, Unit>()
  for (const unit of unitsOf(page).all) {
    const isFree = !links.entryOf.has(unit) && (isProse(unit) || isHeading(unit) || wanted.has(unit.kind))
    const id = landmarks.get(unit) ?? (isFree && nameNew(fingerprint(unit.kind, unit.source)))
    if (id) unitOf.set(looseBlock(id, unit.kind, unit.source), unit)
  }
  const leaves = [...unitOf.keys()]
  const flat = {...page, root: {...page.root, children: leaves}, leaves}
  const found = recognise(flat, {root, byId: new Map([['root', root]]), skipped: 0})
  for (const old of findDeleted(found)) deleted.add(entryOf.get(old) as Entry)

  return [...entryOf].flatMap(([old, entry]): [Entry, Unit][] => {
    const unit = unitOf.get(found.now.get(old) as PageBlock)
    if (!unit || !mayBeSame(entry, unit, isProse(unit))) return []
    if (isMatterEntry(entry) && withoutNumber(entry.context) !== withoutNumber(unit.context)) return []
    // A unit without prose may have stood there all along, so its place alone says nothing.
    const isAlike = isProse(unit) || overlap(wordsOf(entry.source), wordsOf(unit.source)) >= 0.4
    return isAlike || entry.source === unit.source ? [[entry, unit]] : []
  })
}
