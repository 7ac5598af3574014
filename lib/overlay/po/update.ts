import {overlap, wordsOf} from '../diff/likeness.js'
import type {BlockPage} from '../page/block.js'
import {
  type Catalog,
  type Entry,
  emptyEntry,
  fields,
  isFilled,
  isMark,
  pairKeyOf,
  poVersion,
  withCurrentText,
  withFields
} from './file/catalog.js'
import {isMachineText, withMachineMark} from './file/machine-mark.js'
import type {Match} from './judge.js'
import {matchEntries} from './match.js'
import {isCovered, isTypeComment, proseTest, typeComment, type Unit, unitsOf} from './units/units.js'

export interface UpdateOptions {
  /** The page's path below the source folder, for the `#:` comments. Default: the one that the entries have. */
  name?: string | undefined
  /** Whether to make the changes that need no translator. Default: `false`. */
  carry?: boolean | undefined
  /** Whether to drop obsolete entries. Default: `false`. */
  prune?: boolean | undefined
  /** Gives a translation of the same source from elsewhere, which a new entry gets as fuzzy. Default: none. */
  offer?: ((source: string) => string | undefined) | undefined
  /** The `pairKeyOf` of the entries that have moved to another page, and so are not kept here. Default: none. */
  given?: ReadonlySet<string> | undefined
}

export const changeNames = ['new', 'stale', 'carried', 'restored', 'offered', 'obsolete', 'pruned'] as const

/** How many entries an update has changed in each way. */
export type Changes = Record<(typeof changeNames)[number], number>

export interface Update {
  catalog: Catalog
  changes: Changes
  /** The sources that are prose and had no entry. */
  arrived: string[]
  /** The sources of the other blocks that have no entry. */
  idle: string[]
  /** The translated entries whose source has left the page, now or earlier, as they were before the update. */
  left: Entry[]
}

/** A catalog with an entry for each piece of prose that the page now has. Doing it again changes nothing. */
export function updateCatalog(page: BlockPage, catalog: Catalog, options: UpdateOptions = {}): Update {
  const {matches} = matchEntries(page, catalog, options.carry)
  const hasMoved = (entry: Entry): boolean => options.given?.has(pairKeyOf(entry)) === true
  // What takes the place of moved text is new text, unless it is a rewording of it.
  for (const {entry, unit} of matches.values())
    if (hasMoved(entry) && overlap(wordsOf(entry.source), wordsOf(unit.source)) < 0.5) matches.delete(unit)
  const {all} = unitsOf(page)
  const isProse = proseTest(catalog)
  const wholes = new Set(
    [...matches.values()].flatMap(({unit, text}) => (text && !unit.slot ? unit.block : []))
  )
  const name =
    options.name ??
    catalog.entries.flatMap(({references}) => references.join(' ').split(' ')).find(isPageName)
  const changes = Object.fromEntries(changeNames.map((change) => [change, 0])) as Changes
  const arrived: string[] = []
  const idle: string[] = []
  /** What each entry that has a unit becomes. */
  const kept = new Map<Entry, Entry>()

  const entries = all.flatMap((unit): Entry[] => {
    const match = matches.get(unit)
    const isUnused = isCovered(unit, wholes)
    const isWanted = isProse(unit) && !isUnused
    const isSame = match?.entry.source === unit.source
    if (isWanted && !isSame) arrived.push(unit.source)
    else if (!match && !unit.isOuter && !unit.slot) idle.push(unit.source)
    // `msgmerge` would only make a fuzzy entry again, so one without effect stays.
    if (
      match &&
      (match.text ? !isUnused || (match.entry.fuzzy && isSame && !match.entry.obsolete) : isSame || isWanted)
    ) {
      const updated = placeEntry(updateEntry(match, changes), unit, name)
      kept.set(match.entry, updated)
      return [updated]
    }
    if (!isWanted) return []
    const text = options.offer?.(unit.source) ?? ''
    changes[text ? 'offered' : 'new']++
    return [placeEntry({...emptyEntry, text, fuzzy: text !== ''}, unit, name)]
  })

  const hasWork = (entry: Entry): boolean => (isFilled(entry) ? !isMark(entry.text) : entry.notes.length > 0)
  const gone = catalog.entries.filter(
    (entry) => !kept.has(entry) && !hasMoved(entry) && (entry.obsolete || hasWork(entry))
  )
  changes.obsolete = gone.filter(({obsolete}) => !obsolete).length
  changes.pruned = options.prune ? gone.length : 0
  const obsolete = obsoleteAbove(catalog, kept, new Set(options.prune ? [] : gone))
  const placed = [...entries, undefined].flatMap((entry) => [
    ...(obsolete.get(entry) ?? []),
    ...(entry ? [entry] : [])
  ])

  const sources = new Set(all.map(({source}) => source))
  const {format, dialect, separator} = page.syntax
  const header = {
    [fields.version]: String(poVersion),
    [fields.format]: format,
    [fields.dialect]: dialect,
    [fields.separator]: separator
  }
  return {
    catalog: withFields({...catalog, entries: placed}, header),
    changes,
    arrived,
    idle,
    left: catalog.entries.filter(
      (entry) => isFilled(entry) && !isMark(entry.text) && !sources.has(entry.source)
    )
  }
}

/**
 * The obsolete entries that go above each updated entry, and by `undefined` those at the end. An entry stays where it
 * stood, because git could not merge two branches that each add one to the end of the file.
 */
function obsoleteAbove(
  {entries}: Catalog,
  kept: ReadonlyMap<Entry, Entry>,
  gone: ReadonlySet<Entry>
): Map<Entry | undefined, Entry[]> {
  const above = new Map<Entry | undefined, Entry[]>()
  const waiting: Entry[] = []
  for (const entry of entries) {
    if (gone.has(entry)) waiting.push(entry.obsolete ? entry : retire(entry))
    else if (waiting.length > 0 && kept.has(entry) && !entry.obsolete)
      above.set(kept.get(entry), waiting.splice(0))
  }
  return above.set(undefined, waiting)
}

const isPageName = (reference: string): boolean => /\.(?:mdx?|markdown)\b/i.test(reference)

/** The entry as an obsolete one, which is in no page. */
export const retire = (entry: Entry): Entry => ({
  ...entry,
  obsolete: true,
  references: entry.references.filter((other) => !isPageName(other))
})

function updateEntry({entry, unit, text, isStale, was, isCarried}: Match, changes: Changes): Entry {
  const hasChanged = entry.source !== unit.source
  if (!text) {
    if (hasChanged) changes.new++
    return hasChanged ? withCurrentText(entry, '') : entry
  }
  const written = entry.text.replace(/\r\n?/g, '\n').trim() === text.trim() ? entry.text : text
  if (isCarried) changes.carried++
  else if (entry.obsolete || (entry.fuzzy && !isStale)) changes.restored++
  if (isCarried && isMachineText(entry)) return withMachineMark(withCurrentText(entry, written))
  if (!isStale) return entry.fuzzy || hasChanged ? withCurrentText(entry, written) : {...entry, text: written}
  if (!entry.fuzzy || hasChanged) changes.stale++
  return entry.fuzzy && !hasChanged
    ? {...entry, text: written}
    : {...entry, text: written, fuzzy: true, previous: was, previousContext: undefined}
}

/** Gives an entry the key and the comments of its unit. What other tools have added stays. */
export function placeEntry(entry: Entry, unit: Unit, name: string | undefined): Entry {
  const type = typeComment(unit)
  const hasType = entry.extracted.filter(isTypeComment).join() === type.join()
  return {
    ...entry,
    context: unit.context,
    source: unit.source,
    obsolete: false,
    extracted: hasType
      ? entry.extracted
      : [...type, ...entry.extracted.filter((line) => !isTypeComment(line))],
    // gettext splits a location at its spaces.
    references: name ? referencesFor(name.replace(/\s/g, '%20'), entry) : entry.references
  }
}

/** The locations that other tools have added stay, on whichever lines those have put them. */
function referencesFor(name: string, {references}: Entry): readonly string[] {
  const all = references.join(' ').split(' ').filter(Boolean)
  return all.includes(name) ? references : [name, ...all.filter((other) => !isPageName(other))]
}
