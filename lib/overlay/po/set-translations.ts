import type {BlockPage} from '../page/block.js'
import type {Translation} from './compose.js'
import {type Catalog, type Entry, emptyEntry, withCurrentText, withNotes} from './file/catalog.js'
import {matchEntries} from './match.js'
import {isCovered, proseTest, type Unit, unitsOf} from './units/units.js'
import {placeEntry} from './update.js'

const withTranslation = (entry: Entry, {text, layout}: Translation): Entry =>
  withNotes(withCurrentText(entry, text), 'layout', layout)

/**
 * Sets the translations of some units. An empty text takes one back. The catalog may already follow a later source
 * than `page`. A text for an entry that has moved on is then stale, unless its unit is in `informed`.
 * The texts of the units in `stale` are fuzzy in any case.
 */
export function setTranslations(
  page: BlockPage,
  catalog: Catalog,
  translations: ReadonlyMap<Unit, Translation>,
  {informed, stale}: {informed?: ReadonlySet<Unit>; stale?: ReadonlySet<Unit>} = {}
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
      const fuzzy = stale?.has(unit) === true
      const added = placeEntry({...withTranslation(emptyEntry, translation), fuzzy}, unit, undefined)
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
      const isBehind = translation.text !== '' && entry.source !== unit.source && !informed?.has(unit)
      if (stale?.has(unit)) replaced.set(entry, [{...next, fuzzy: true, previous: entry.previous}])
      else replaced.set(entry, [isBehind ? {...next, fuzzy: true, previous: unit.source} : next])
    }
  }
  return {
    ...catalog,
    entries: [undefined, ...catalog.entries].flatMap((entry) => replaced.get(entry) ?? entry ?? [])
  }
}
