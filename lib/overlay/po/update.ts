import {overlap, wordsOf} from '../diff/likeness.js'
import type {BlockPage} from '../page/block.js'
import type {Translation} from './compose.js'
import {
  type Catalog,
  type Entry,
  emptyEntry,
  fields,
  isFilled,
  isMark,
  poVersion,
  withCurrentText,
  withFields,
  withNotes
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
  /** The sources whose entries have moved to another page, and so are not kept here. Default: none. */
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
  const hasMoved = ({source}: Entry): boolean => options.given?.has(source) === true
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
  const kept = new Set<Entry>()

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
      kept.add(match.entry)
      return [placeEntry(updateEntry(match, changes), unit, name)]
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
  const retired = gone.filter(({obsolete}) => !obsolete)
  changes.obsolete = retired.length
  changes.pruned = options.prune ? gone.length : 0
  const obsolete = options.prune ? [] : [...gone.filter((entry) => entry.obsolete), ...retired.map(retire)]

  const sources = new Set(all.map(({source}) => source))
  const {format, dialect, separator} = page.syntax
  const header = {
    [fields.version]: String(poVersion),
    [fields.format]: format,
    [fields.dialect]: dialect,
    [fields.separator]: separator
  }
  return {
    catalog: withFields({...catalog, entries: [...entries, ...obsolete]}, header),
    changes,
    arrived,
    idle,
    left: catalog.entries.filter(
      (entry) => isFilled(entry) && !isMark(entry.text) && !sources.has(entry.source)
    )
  }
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
function placeEntry(entry: Entry, unit: Unit, name: string | undefined): Entry {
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

export const withTranslation = (entry: Entry, {text, layout}: Translation): Entry =>
  withNotes(withCurrentText(entry, text), 'layout', layout)

/**
 * Sets the translations of some units. An empty text takes one back. The catalog may already follow a later source
 * than `page`. A text for an entry that has moved on is then stale, unless its unit is in `informed`.
 */
export function setTranslations(
  page: BlockPage,
  catalog: Catalog,
  translations: ReadonlyMap<Unit, Translation>,
  informed: ReadonlySet<Unit> = new Set()
): Catalog {
  if (translations.size === 0) return catalog
  const {matches} = matchEntries(page, catalog)
  const isProse = proseTest(catalog)
  const wholes = new Set([...translations].flatMap(([{slot, block}, {text}]) => (text && !slot ? block : [])))
  const remembered = new Set(catalog.entries.flatMap(({obsolete, source}) => (obsolete ? source : [])))
  /** What takes the place of each entry. The additions at the start go by `undefined`. */
  const replaced = new Map<Entry | undefined, Entry[]>([[undefined, []]])
  let above: Entry | undefined
  for (const unit of unitsOf(page).all) {
    const [entry, translation] = [matches.get(unit)?.entry, translations.get(unit)]
    if (entry && !entry.obsolete) above = entry
    if (!entry) {
      if (!translation?.text) continue
      const added = placeEntry(withTranslation(emptyEntry, translation), unit, undefined)
      replaced.set(above, [...(replaced.get(above) ?? [above as Entry]), added])
      continue
    }
    const isNeeded = (isProse(unit) && !isCovered(unit, wholes)) || remembered.has(unit.source)
    if (
      !(translation ?? entry).text &&
      !isNeeded &&
      entry.notes.length === 0 &&
      (translation || isProse(unit))
    )
      replaced.set(entry, [])
    else if (translation) {
      const next = withTranslation(entry, translation)
      const isBehind = translation.text !== '' && entry.source !== unit.source && !informed.has(unit)
      replaced.set(entry, [isBehind ? {...next, fuzzy: true, previous: unit.source} : next])
    }
  }
  return {
    ...catalog,
    entries: [undefined, ...catalog.entries].flatMap((entry) => replaced.get(entry) ?? entry ?? [])
  }
}
