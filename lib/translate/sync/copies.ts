import {error, type Problem, warning} from '../../messages/problem.js'
import {quote, reasonOf} from '../../messages/wording.js'
import {
  type BlockPage,
  type Catalog,
  type CopyRecord,
  hideMark,
  hintsByText,
  hintsFrom,
  isFilled,
  isMark,
  matchEntries,
  parsePage,
  readCopy,
  readRecord,
  recordOf,
  refusalProblem,
  refuseConflictMarkers,
  type TakenEdits,
  takeEdits,
  takeOwnEdits,
  type Unit,
  updateCopy,
  writeRecord
} from '../../overlay/index.js'
import {findOrigin} from '../adopt/origin.js'
import {PageError} from '../page-error.js'
import type {FileChange, Neighbours, SyncOptions, Workspace} from './workspace.js'

/** A copy that has been read, and whose edits are in `catalog`. */
export interface OpenCopy extends TakenEdits {
  name: string
  path: string
  copy: BlockPage
  problems: Problem[]
}

/** A copy in the middle of a merge would put both sides into the translation. */
export function parseCopy(text: string, path: string, {source, syntax}: BlockPage): BlockPage {
  try {
    refuseConflictMarkers(text, source, undefined)
    return parsePage(text, syntax)
  } catch (thrown) {
    throw new PageError(
      error(
        'overlay-copy',
        `Cannot read \`${path}\`: ${reasonOf(thrown).replace('Cannot use the copy. ', '')}`
      )
    )
  }
}

/** Takes the edits of a page's copy into its catalog. `page` is absent if the page is gone. */
export function openCopy(
  workspace: Workspace,
  name: string,
  page: BlockPage | undefined,
  catalog: Catalog,
  {force, recordFrom = name}: SyncOptions & Pick<Neighbours, 'recordFrom'>
): OpenCopy | undefined {
  const [text, stored] = [workspace.read('copy', name), workspace.read('record', recordFrom)]
  const path = workspace.pathOf('copy', name)
  let record: CopyRecord | undefined =
    stored === undefined || !text?.trim()
      ? undefined
      : readRecord(stored, workspace.pathOf('record', recordFrom), page)
  const like = record?.page ?? page
  if (!text?.trim() || !like) return undefined
  const copy = parseCopy(text, path, like)
  const problems: Problem[] = []
  const isKnown = record !== undefined
  if (!record) {
    const origin = findOrigin(like, copy, workspace.revisionsOf(name))
    const hints = new Map([
      ...hintsByText(origin.page, origin.translations),
      ...hintsFrom(origin.page, catalog)
    ])
    record = {page: origin.page, hints, stamps: new Map()}
  }

  const edits =
    isKnown && page
      ? takeOwnEdits(record, copy, catalog, page)
      : takeEdits(record, copy, catalog, {takesHides: isKnown})
  if (edits.lacking > 0) {
    const reason = `Cannot tell what \`${path}\` was made from, so the ${edits.lacking === 1 ? 'block that it lacks is' : `${edits.lacking} blocks that it lacks are`} put back; delete again what it should leave out`
    problems.push(warning('overlay-copy', reason))
  }
  if (!force) refuseLoss(edits.record.page, catalog, edits, path)
  return {...edits, name, path, copy, problems}
}

export function problemsOf(open: OpenCopy | undefined): Problem[] {
  const clashes = (open?.clashes ?? []).map(({unit, copy, po}) =>
    error(
      'overlay-both-changed',
      `Cannot take ${quote(copy)} from \`${open?.path}\`, as the PO file has changed the translation of ${quote(unit.source)} too, to ${quote(po)}; make the two the same. Until then the copy is not updated`
    )
  )
  return [...(open?.problems ?? []), ...clashes]
}

/** A copy that was overwritten by its source, or a PO file by its template, looks like a wish to drop the translation. */
function refuseLoss(page: BlockPage, old: Catalog, {catalog, reading}: TakenEdits, path: string): void {
  const isText = ({text}: {text: string}): boolean => text !== '' && !isMark(text)
  const after = new Map([...matchEntries(page, catalog).matches].filter(([, match]) => isText(match)))
  const refuse = (had: Unit[], advice: string): void => {
    const dropped = had.filter((unit) => !after.has(unit)).length
    // Text may only have gone into an entry for a whole container.
    if (dropped < 3 || dropped * 2 <= had.length || [...after.keys()].some(({isOuter}) => isOuter)) return
    const reason = `Cannot sync \`${path}\`, which would drop ${dropped} of its ${had.length} translations; delete ${advice} to get it back, or add \`--force\``
    throw new PageError(error('overlay-copy', reason))
  }
  const translated = (all: ReadonlyMap<Unit, {text: string}>): Unit[] =>
    [...all].flatMap(([unit, translation]) => (isText(translation) ? unit : []))
  refuse(translated(reading.translations), 'its PO file')
  if (catalog !== old) refuse(translated(matchEntries(page, old).matches), 'the copy')
}

/** Brings a copy and its record up to date. */
export function closeCopy(
  workspace: Workspace,
  name: string,
  page: BlockPage,
  catalog: Catalog,
  open: OpenCopy | undefined,
  {trusted}: SyncOptions
): {files: FileChange[]; problems: Problem[]} {
  const filesFor = (text: string, record: CopyRecord): FileChange[] => [
    {place: 'copy', name, text},
    {place: 'record', name, text: writeRecord(record)},
    ...(open && open.name !== name ? removalOf(open.name) : [])
  ]
  if (open && open.clashes.length > 0) return {files: filesFor(open.copy.source, open.record), problems: []}
  // A suggestion from another page is no translation of this one yet.
  const isTranslated = catalog.entries.some(
    (entry) => !entry.obsolete && isFilled(entry) && (!entry.fuzzy || entry.previous !== undefined)
  )
  if (!open && !isTranslated) return {files: [{place: 'record', name, text: undefined}], problems: []}

  if (open?.record.page === page) {
    // Where the copy already says all that the catalog does, rendering the page again would change nothing.
    const record = recordOf(page, open.copy, open.reading, catalog, open.record)
    if ([...record.stamps.values()].every(({copy, po}) => copy === po))
      return {files: filesFor(open.copy.source, record), problems: []}
  }
  const isKnown = (text: string): boolean => text === hideMark || open?.texts.has(text) === true
  const {copy, binding} = updateCopy(page, {catalog, trusted, isKnown}, open?.copy)
  const isUnchanged = open?.copy === copy && open.record.page === page
  const reading = isUnchanged ? open.reading : readCopy(page, copy, hintsFrom(page, catalog))
  return {
    files: filesFor(copy.source, recordOf(page, copy, reading, catalog, open?.record)),
    problems: binding.refused.map((refused) => refusalProblem(refused, workspace.pathOf('po', name)))
  }
}

export const removalOf = (name: string): FileChange[] => [
  {place: 'copy', name, text: undefined},
  {place: 'record', name, text: undefined}
]
