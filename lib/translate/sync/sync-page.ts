import {error, warning} from '../../messages/problem.js'
import {
  applyToText,
  type BlockPage,
  type Catalog,
  catalogOfEdits,
  createCatalog,
  type Entry,
  fieldOf,
  fields,
  isFilled,
  isMark,
  type OverlayInput,
  parseShared,
  readCatalog,
  readLayer,
  rebaseLayer,
  resolveConflicts,
  retire,
  type StackResult,
  syntaxIn,
  takeEdits,
  textKeyOf,
  unitsOf,
  updateCatalog,
  withFields,
  writeCatalog,
  writeRecord
} from '../../overlay/index.js'
import {PageError} from '../page-error.js'
import {closeCopy, openCopy, problemsOf, removalOf} from './copies.js'
import type {FileChange, PageSync, SyncOptions, Workspace} from './workspace.js'

/** What the other pages of the language mean for this one. */
export interface Neighbours {
  /** The name that its overlays had before it was renamed. */
  overlaysFrom?: string | undefined
  /** The name that its copy had. */
  copyFrom?: string | undefined
  /** For a page that is gone: the places whose files another page has taken over. */
  renamed?: {overlays: boolean; copy: boolean} | undefined
  /** Entries that have left other pages, and whose source may be here now. */
  inherited?: readonly Entry[] | undefined
  /** The sources of its own entries that have gone to other pages. */
  given?: ReadonlySet<string> | undefined
  offer?: ((source: string) => string | undefined) | undefined
}

export interface PageResult extends PageSync {
  catalog?: Catalog | undefined
  /** The prose that had no entry. */
  arrived: string[]
  /** The code and other blocks that have no entry. */
  idle: string[]
  /** The translated entries whose source is no longer in the page. */
  left: Entry[]
  /** Which of the inherited entries it has taken. */
  received: Entry[]
}

const createResult = (): PageResult => ({
  files: [],
  changes: {},
  problems: [],
  arrived: [],
  idle: [],
  left: [],
  received: []
})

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
  const {overlaysFrom: from = name, copyFrom = name, inherited = [], given, offer} = neighbours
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
  if (json !== undefined && options.to === 'po') {
    if (catalog.entries.some(isFilled)) {
      const reason = `Cannot convert \`${pathOf('json', from)}\`, which is applied on top of \`${pathOf('po', from)}\``
      throw new PageError(error('overlay-clash', reason))
    }
    const layer = readLayer(json, pathOf('json', from))
    const {page, edits} = applyToText(source, [layer], syntax, false, false)
      .passes[0] as StackResult['passes'][number]
    catalog = catalogOfEdits(page, edits, catalog)
    syntax = {...page.syntax, ...syntax}
    removals.push({place: 'json', name: from, text: undefined})
  }
  const keepsJson = json !== undefined && options.to !== 'po'

  if (!keepsJson || po !== undefined) {
    const page = parseShared(source, syntax)
    let open = workspace.hasCopies ? openCopy(workspace, copyFrom, page, catalog, options) : undefined
    catalog = open?.catalog ?? catalog
    result.received = inheritable(page, catalog, inherited)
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
    Object.assign(result, {catalog, changes, arrived: update.arrived, idle: update.idle, left: update.left})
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
    save('json', syncJson(text, json, pathOf('json', from), options, result))
    if (workspace.hasCopies && !below) {
      const reason = `Cannot keep a copy for \`${pathOf('json', name)}\`, expected a PO file; add \`--to po\``
      result.problems.push(warning('overlay-copy', reason))
    }
  }
  return {...result, files: [...result.files, ...removals], hasGiven: given !== undefined}
}

/** The inherited entries that are for a unit of this page which has no entry yet, one for each such unit. */
function inheritable(page: BlockPage, catalog: Catalog, inherited: readonly Entry[]): Entry[] {
  if (inherited.length === 0) return []
  const byText = new Map(inherited.map((entry) => [textKeyOf(entry), entry]))
  for (const entry of catalog.entries) byText.delete(textKeyOf(entry))
  return unitsOf(page).all.flatMap((unit) => byText.get(textKeyOf(unit)) ?? [])
}

function syncJson(
  source: string,
  json: string,
  path: string,
  {carry, prune}: SyncOptions,
  result: PageResult
): string {
  const rebased = rebaseLayer(source, readLayer(json, path), {}, carry)
  let overlay: OverlayInput = rebased.overlay
  const orphans = applyToText(source, [readLayer(overlay, path)], {}, false, false).conflicts.filter(
    ({kind}) => kind === 'orphaned'
  )
  if (prune && orphans.length > 0) {
    overlay = resolveConflicts(
      source,
      readLayer(overlay, path),
      {},
      new Map(orphans.map(({id}) => [id, 'base']))
    )
    result.changes.pruned = (result.changes.pruned ?? 0) + orphans.length
  }
  const carried = rebased.carried?.filter(({kind}) => kind === 'stale').length ?? 0
  result.changes.carried = (result.changes.carried ?? 0) + carried
  const isSame = JSON.stringify(overlay) === JSON.stringify(JSON.parse(json))
  return isSame ? json : `${JSON.stringify(overlay, undefined, 2)}\n`
}

/** The text of a page that is gone becomes obsolete. Its files go once they hold nothing, or with `prune`. */
export function syncGonePage(
  workspace: Workspace,
  name: string,
  options: SyncOptions,
  {renamed, given}: Neighbours
): PageResult {
  const {read, pathOf} = workspace
  const result = {...createResult(), hasGiven: given !== undefined}
  const po = renamed?.overlays ? undefined : read('po', name)
  let catalog = withSettings(
    po === undefined ? createCatalog() : readCatalog(po, pathOf('po', name)),
    workspace.language,
    undefined
  )
  const hasOwnCopy = workspace.hasCopies && !renamed?.copy
  const open = hasOwnCopy ? openCopy(workspace, name, undefined, catalog, options) : undefined
  catalog = open?.catalog ?? catalog
  const isKept = (entry: Entry): boolean => isFilled(entry) && !isMark(entry.text)
  result.left = catalog.entries.filter(isKept)
  const remaining = result.left.filter(({source}) => !given?.has(source))
  const entries = options.prune ? [] : remaining.map(retire)
  result.changes = options.prune
    ? {pruned: remaining.length}
    : {obsolete: remaining.filter(({obsolete}) => !obsolete).length}
  if (po !== undefined || entries.length > 0)
    result.files.push({
      place: 'po',
      name,
      text: entries.length > 0 ? writeCatalog({...catalog, entries}) : undefined
    })

  if (hasOwnCopy && (open ? options.prune : read('copy', name) === undefined))
    result.files.push(...removalOf(name))
  else if (open) {
    result.files.push({place: 'record', name, text: writeRecord(open.record)})
    const reason = `Cannot find the page of \`${pathOf('copy', name)}\`, which stays until \`--prune\``
    result.problems.push(warning('overlay-no-page', reason))
  }
  result.problems.push(...problemsOf(open))
  if (!renamed?.overlays && read('json', name) !== undefined) {
    if (options.prune) result.files.push({place: 'json', name, text: undefined})
    else
      result.problems.push(
        warning(
          'overlay-no-page',
          `Cannot find the page of \`${pathOf('json', name)}\`, which stays as it is`
        )
      )
  }
  return result
}
