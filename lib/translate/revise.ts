import {error} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {
  bindPo,
  type Catalog,
  hintsFrom,
  isMark,
  matchEntries,
  type PageSyntax,
  parseShared,
  readCopy,
  setTranslations,
  syntaxIn,
  type Translation,
  translationOf,
  type Unit,
  unitsOf,
  updateCatalog
} from '../overlay/index.js'
import {PageError} from './page-error.js'
import {parseCopy} from './sync/copies.js'

/**
 * A catalog that says what a copy does, for a copy that has no record and is taken to be made from the source as it
 * is. Such a copy shows the source where an entry is stale or refused, which therefore decides nothing.
 */
export function reviseFromCopy(
  source: string,
  copy: {text: string; path: string; isCurrent?: boolean | undefined},
  old: Catalog,
  syntax: PageSyntax,
  fileName: string
): Catalog {
  const page = parseShared(source, {...syntaxIn(old), ...syntax})
  const name = old.entries.length > 0 ? undefined : fileName
  const {catalog, arrived} = updateCatalog(page, old, {name})
  const {translations} = readCopy(page, parseCopy(copy.text, copy.path, page), hintsFrom(page, catalog))
  const {matches, unmatched} = matchEntries(page, catalog)

  // The source has changed since the last sync, and the copy does not show it.
  const standing = new Set(unitsOf(page).all.map((unit) => unit.source))
  const live = old.entries.filter(({obsolete}) => !obsolete)
  const outdated = new Set([
    ...live.flatMap((entry) => (standing.has(entry.source) ? [] : entry.source)),
    ...unmatched.flatMap((entry) => (live.some(({source}) => source === entry.source) ? entry.text : []))
  ])
  const [behind] =
    [...translations].find(([unit, {text}]) => {
      if (text === matches.get(unit)?.text) return false
      return isMark(text)
        ? live.length > 0 && arrived.includes(unit.source)
        : text.split('\n\n').some((part) => outdated.has(part))
    }) ?? []
  if (behind && !copy.isCurrent) {
    const reason = `Cannot take \`${copy.path}\`, which seems to be made from an older source and would undo its change at ${quote(behind.source)}; make the copy again, add \`--current\`, or keep it with \`sync --copies\``
    throw new PageError(error('overlay-copy', reason))
  }

  const shown = new Set(bindPo(page, {catalog}).current.map(({unit}) => unit))
  const changed = new Map<Unit, Translation>()
  for (const unit of unitsOf(page).all) {
    const [match, translation] = [matches.get(unit), translations.get(unit)]
    if (translation && JSON.stringify(translation) !== JSON.stringify(match && translationOf(match)))
      changed.set(unit, translation)
    else if (!translation && shown.has(unit) && match?.text !== unit.source)
      changed.set(unit, {text: '', layout: []})
  }
  return updateCatalog(page, setTranslations(page, catalog, changed), {name}).catalog
}
