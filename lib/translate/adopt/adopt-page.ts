import {
  type BlockPage,
  type Catalog,
  type Changes,
  catalogOfCopy,
  hintsByText,
  recordOf,
  updateCatalog,
  writeRecord
} from '../../overlay/index.js'
import type {Origin} from './origin.js'

export interface Adopted {
  catalog: Catalog
  changes: Changes
  /** What the copy was made from, for a later `sync --copies`. */
  record: string
}

/** Turns a copy into a catalog for the page as it is now. `empty` gives the header. */
export function adoptPage(
  page: BlockPage,
  copy: BlockPage,
  origin: Origin,
  empty: Catalog,
  options: {name: string; carry: boolean}
): Adopted {
  const hints = hintsByText(origin.page, origin.translations)
  const made = catalogOfCopy(origin.page, copy, empty, hints)
  const {catalog, changes} = updateCatalog(page, made.catalog, options)
  return {catalog, changes, record: writeRecord(recordOf(origin.page, copy, made.reading, catalog))}
}
