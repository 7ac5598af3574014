import {error, warning} from '../../messages/problem.js'
import {
  applyToText,
  type Catalog,
  catalogOfEdits,
  createCatalog,
  fieldOf,
  fields,
  isFilled,
  parseShared,
  readCatalog,
  readLayer,
  retire,
  type StackResult,
  syntaxIn,
  takeEdits,
  updateCatalog,
  withFields,
  writeCatalog
} from '../../overlay/index.js'
import {PageError} from '../page-error.js'
import {closeCopy, openCopy, problemsOf} from './copies.js'
import {inheritable} from './inherit.js'
import {syncJson} from './sync-json.js'
import {
  createResult,
  type FileChange,
  type Neighbours,
  type PageResult,
  type SyncOptions,
  type Workspace
} from './workspace.js'

/** A catalog that has a language, and the list of prose if one is given. */
export function withSettings(catalog: Catalog, language: string, prose: string | undefined): Catalog {
  const Language = fieldOf(catalog, 'Language') ?? fieldOf(createCatalog(language), 'Language')
  return withFields(catalog, {Language, [fields.prose]: prose})
}

export function syncPage(
  workspace: Workspace,
  name: string,
  options: SyncOptions,
  neighbours: Neighbours
): PageResult {
  const {read, pathOf, language} = workspace
  const {overlaysFrom: from = name, copyFrom = name, recordFrom, inherited = [], given, offer} = neighbours
  const [source = '', po, json] = [read('source', name), read('po', from), read('json', from)]
  const result = {...createResult(), renamedFrom: from === name ? undefined : from}
  const removals: FileChange[] = []
  const save = (place: 'po' | 'json' | 'handwritten', text: string | undefined): void => {
    result.files.push({place, name, text})
    if (from !== name) removals.push({place, name: from, text: undefined})
  }
  if (from !== name && read('handwritten', name) === undefined) save('handwritten', read('handwritten', from))

  let catalog = withSettings(
    po === undefined ? createCatalog() : readCatalog(po, pathOf('po', from)),
    language,
    options.prose
  )
  let syntax = {...syntaxIn(catalog), ...workspace.syntaxOf(name)}
  /** The prose for which a converted overlay has no text. It may have come from another page. */
  let untranslated: string[] = []
  if (json !== undefined && options.to === 'po') {
    if (catalog.entries.some(isFilled)) {
      const reason = `Cannot convert \`${pathOf('json', from)}\`, which is applied on top of \`${pathOf('po', from)}\``
      throw new PageError(error('overlay-clash', reason))
    }
    const layer = readLayer(json, pathOf('json', from))
    const {page, edits} = applyToText(source, [layer], syntax, false, false)
      .passes[0] as StackResult['passes'][number]
    catalog = catalogOfEdits(page, edits, catalog)
    untranslated = catalog.entries.flatMap((entry) => (isFilled(entry) ? [] : entry.source))
    const coming = new Set(inherited.map((entry) => entry.source))
    catalog = {
      ...catalog,
      entries: catalog.entries.filter((entry) => isFilled(entry) || !coming.has(entry.source))
    }
    syntax = {...page.syntax, ...syntax}
    removals.push({place: 'json', name: from, text: undefined})
  }
  const keepsJson = json !== undefined && options.to !== 'po'

  if (!keepsJson || po !== undefined) {
    const page = parseShared(source, syntax)
    let open = workspace.hasCopies
      ? openCopy(workspace, copyFrom, page, catalog, {...options, recordFrom})
      : undefined
    catalog = open?.catalog ?? catalog
    result.received = inheritable(page, catalog.entries, inherited)
    const entries = [...catalog.entries, ...result.received.map(retire)]
    const update = updateCatalog(page, {...catalog, entries}, {...options, name, offer, given})
    catalog = update.catalog
    const moved = Math.min(update.changes.restored, result.received.length)
    const changes = {
      ...update.changes,
      restored: update.changes.restored - moved,
      moved,
      edited: open?.taken.size ?? 0
    }
    if (open?.clashes.length) {
      // The update may have ended a clash, as by removing its source. The copy's text is then kept as obsolete.
      open = {...open, ...takeEdits(open.record, open.copy, catalog)}
      catalog = updateCatalog(page, open.catalog, {...options, name}).catalog
    }
    const arrived = [...update.arrived, ...untranslated]
    Object.assign(result, {catalog, changes, arrived, idle: update.idle, left: update.left})
    if (po !== undefined || catalog.entries.length > 0) save('po', writeCatalog(catalog))
    if (workspace.hasCopies) {
      const {files, problems} = closeCopy(workspace, name, page, catalog, open, options)
      result.files.push(...files)
      result.problems.push(...problemsOf(open), ...problems)
    }
  }
  if (keepsJson) {
    const below = result.catalog && {name: pathOf('po', name), po: {catalog, trusted: options.trusted}}
    const text = below ? applyToText(source, [below], syntax, false, false).text : source
    save('json', syncJson(text, json, pathOf('json', from), {...options, given, inherited}, result))
    if (workspace.hasCopies && !below) {
      const reason = `Cannot keep a copy for \`${pathOf('json', name)}\`, expected a PO file; add \`--to po\``
      result.problems.push(warning('overlay-copy', reason))
    }
  }
  return {...result, files: [...result.files, ...removals], hasGiven: given !== undefined}
}
