/** Finds the entries of a page that a machine should fill or update, and makes the unit that an engine gets for each. */

import type {Position} from 'unist'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {
  type BlockPage,
  bindPo,
  type Catalog,
  type Entry,
  isHeading,
  isMachineText,
  isMark,
  type Layer,
  matchEntries,
  notesOf,
  proseTest,
  slotsOf,
  type Unit,
  unitsOf
} from '../../overlay/index.js'
import {createLocator} from '../../text/positions.js'
import {statusOf} from '../status/page-status.js'
import type {MachineUnit} from './engine.js'
import {type CutText, cutText, foldSpace, wordsIn} from './pieces.js'
import {tagsIn, toXml} from './xml.js'

/** The names of the comments on a machine's fuzzy text. It has no `#| msgid`, as it is written for its own source. */
export const noteNames = {writtenFor: 'written for', source: 'earlier source', text: 'earlier text'}

/** One entry to fill or update. */
export interface EntryJob {
  /** The name of its page. */
  name: string
  page: BlockPage
  unit: Unit
  /** The entry as it was when the run began. */
  entry: Entry
  /** For a stale entry: the source that its text was written for. */
  was: string | undefined
  source: CutText
  /** The level and the id that the old translation of a heading has set for itself. */
  frame: [string, string]
  request: MachineUnit
}

export interface PageJobs {
  jobs: EntryJob[]
  problems: Problem[]
  /** How many fuzzy entries are not sent. */
  waiting: number
}

/** The catalog must be in sync with the page. With `stale`, entries whose source has changed are jobs too. */
export function jobsOf(name: string, page: BlockPage, catalog: Catalog, stale: boolean): PageJobs {
  const todo = new Set(bindPo(page, {catalog, isKnown: () => true}).todo)
  const isProse = proseTest(catalog)
  const contextOf = contextFinder(page)
  const found: PageJobs = {jobs: [], problems: [], waiting: 0}
  for (const {entry, unit, text, isStale, isShared, ...match} of matchEntries(
    page,
    catalog
  ).matches.values()) {
    const was = isStale ? (match.was ?? changedSince(entry)) : undefined
    const isUpdate = stale && was !== undefined && isProse(unit) && !isShared && !isMark(text)
    if (isStale && !isUpdate) found.waiting++
    if (!isUpdate && !todo.has(unit)) continue
    const source = tryToCut(page, unit.kind, unit.source)
    if (!source) {
      const reason = `Cannot translate ${quote(unit.source)}, which is not valid MDX by itself`
      found.problems.push(warning('machine-skipped', reason, placeOf(page, unit)))
      continue
    }
    const tags = tagsIn(source.pieces)
    const request: MachineUnit = {text: toXml(source.pieces, tags), context: contextOf(unit)}
    const [opening, words, closing] = splitHeading(unit, text)
    const [oldSource, oldText] = was ? [was, words].map((old) => tryToCut(page, unit.kind, old)) : []
    if (oldSource && oldText)
      request.previous = {text: toXml(oldSource.pieces, tags), translation: toXml(oldText.pieces, tags)}
    found.jobs.push({name, page, unit, entry, was, source, frame: [opening, closing], request})
  }
  return found
}

export const placeOf = ({source}: BlockPage, {block}: Unit): Position =>
  createLocator(source)([block.start, block.end])

/** Leaves out the empty entries whose block an overlay above the PO file edits, as that edit was made for the source. */
export function withoutEdited(
  jobs: readonly EntryJob[],
  page: BlockPage,
  catalog: Catalog,
  above: readonly Layer[]
): EntryJob[] {
  const {todoBlocks} = statusOf(page.source, [{name: '', po: {catalog}}, ...above], page.syntax)
  const free = new Set(todoBlocks.map(({line, markdown}) => `${line} ${markdown}`))
  return jobs.filter(
    ({was, unit}) => was !== undefined || free.has(`${placeOf(page, unit).start.line} ${unit.source}`)
  )
}

/** The source that a machine's fuzzy text was written for, if the entry has another by now. */
function changedSince(entry: Entry): string | undefined {
  const was = notesOf(entry, noteNames.writtenFor).join('\n')
  const [before, now] = [was, entry.source].map((text) => text.replace(/\s+/g, ' '))
  return was && before !== now && isMachineText(entry) ? was : undefined
}

function tryToCut(page: BlockPage, kind: string, text: string): CutText | undefined {
  try {
    return cutText(page, kind, text)
  } catch {
    return undefined
  }
}

function splitHeading({kind}: Unit, text: string): [string, string, string] {
  const [line = ''] = text.split('\n')
  const [slot] = isHeading({kind}) && /^#{1,6} /.test(line) ? slotsOf(kind, line) : []
  const {start, end} = slot ?? {start: 0, end: isHeading({kind}) ? line.length : text.length}
  return [text.slice(0, start), text.slice(start, end), text.slice(end)]
}

/** Gives a function for the page's title and the heading above a unit. Their code and addresses are left out. */
function contextFinder(page: BlockPage): (unit: Unit) => string {
  const {all} = unitsOf(page)
  const headings = all.filter(isHeading)
  const title =
    all.find(({context}) => context === 'front matter: title') ?? headings.find(({kind}) => kind === 'h1')
  const known = new Map<Unit, string>()
  const wordsOf = (unit: Unit): string => {
    const words = known.get(unit) ?? wordsIn(tryToCut(page, unit.kind, unit.source)?.pieces ?? [], '…')
    known.set(unit, words)
    return foldSpace(words).trim()
  }
  return (unit) => {
    const heading = headings.findLast(({block}) => block.start < unit.block.start)
    const names = [title, heading].flatMap((other) => (other && other !== unit ? wordsOf(other) : []))
    return [...new Set(names)].filter(Boolean).join(' > ')
  }
}
