import {
  type BlockPage,
  type Catalog,
  createCatalog,
  emptyEntry,
  fields,
  keyOf,
  updateCatalog,
  withFields,
  writeCatalog
} from '../../overlay/index.js'

/** The key of an entry, which is all that a template needs of a language. */
export interface EntryKey {
  context?: string | undefined
  source: string
}

export const keysOf = ({entries}: Catalog): EntryKey[] =>
  entries.flatMap(({context, source, obsolete}) => (obsolete ? [] : {context, source}))

/**
 * The text of a page's `.pot` file. A platform drops from every language what the template lacks, so it has each entry
 * that any language has. It also keeps its own, as a run may sync only some of the languages.
 */
export function templateOf(
  page: BlockPage,
  name: string,
  keys: readonly EntryKey[],
  old: Catalog | undefined,
  prose: string | undefined
): string | undefined {
  const own = (old?.entries ?? []).filter(({obsolete}) => !obsolete)
  const all = [...keys.map((key) => ({...emptyEntry, ...key})), ...own]
  const entries = [...new Map(all.map((entry) => [keyOf(entry), entry])).values()]
  const start = withFields({...(old ?? createCatalog()), entries}, {[fields.prose]: prose})
  const {catalog} = updateCatalog(page, start, {name, prune: true})
  return old || catalog.entries.length > 0 ? writeCatalog(catalog) : undefined
}
