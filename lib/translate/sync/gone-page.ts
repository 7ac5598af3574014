import {warning} from '../../messages/problem.js'
import {
  createCatalog,
  type Entry,
  isFilled,
  isMark,
  pairKeyOf,
  readCatalog,
  retire,
  writeCatalog,
  writeRecord
} from '../../overlay/index.js'
import {openCopy, problemsOf, removalOf} from './copies.js'
import {withSettings} from './sync-page.js'
import {
  createResult,
  type Neighbours,
  type PageResult,
  type SyncOptions,
  type Workspace
} from './workspace.js'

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
  // While the copy stays, the next sync would make a moved entry again from it.
  const keepsMoved = open !== undefined && !options.prune
  const remaining = result.left.filter((entry) => keepsMoved || !given?.has(pairKeyOf(entry)))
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
