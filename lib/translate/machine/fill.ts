/** Puts answers into the catalog of a page. */

import {
  bindPo,
  type Catalog,
  type Entry,
  isMachineText,
  keyOf,
  notesOf,
  withCurrentText,
  withMachineMark,
  withNotes
} from '../../overlay/index.js'
import {type EntryJob, noteNames} from './jobs.js'

export interface Filled {
  catalog: Catalog
  /** The jobs whose text is in the catalog. */
  done: EntryJob[]
  /** The jobs whose text the page would not use, each with the reason. */
  refused: Map<EntryJob, string>
}

/**
 * `texts` are for one page, and `catalog` is its file as it is now. An entry that someone has changed since the run
 * began is left alone. With `review`, all new text is fuzzy.
 */
export function fillCatalog(catalog: Catalog, texts: ReadonlyMap<EntryJob, string>, review: boolean): Filled {
  const live = new Map(catalog.entries.flatMap((entry) => (entry.obsolete ? [] : [[keyOf(entry), entry]])))
  const changes = [...texts].flatMap(([job, text]) => {
    const entry = live.get(keyOf(job.entry))
    const isUnchanged = entry?.text === job.entry.text && entry.fuzzy === job.entry.fuzzy
    return isUnchanged ? {job, entry, next: withAnswer(entry, job.was, text, review)} : []
  })
  const withChanges = (some: typeof changes): Catalog => {
    const replaced = new Map(some.map(({entry, next}) => [entry, next]))
    return {...catalog, entries: catalog.entries.map((entry) => replaced.get(entry) ?? entry)}
  }

  // The page has the last word, by the checks that a person's text meets too.
  const added = new Set(changes.map(({next}) => next.text.trim()))
  const page = changes[0]?.job.page
  const overlay = {
    catalog: withChanges(changes),
    keepsStale: true,
    isKnown: (text: string) => !added.has(text.trim())
  }
  const faults = new Map(page && bindPo(page, overlay).refused.map(({entry, reason}) => [entry, reason]))
  const kept = changes.filter(({next}) => !faults.has(next))
  const refused = changes.flatMap(({job, next}): [EntryJob, string][] => {
    const reason = faults.get(next)
    return reason ? [[job, reason.replace(/^It/, 'it')]] : []
  })
  return {catalog: withChanges(kept), done: kept.map(({job}) => job), refused: new Map(refused)}
}

/** A person's wording goes into comments. Text that stems from it, or that awaited a review already, stays fuzzy. */
function withAnswer(entry: Entry, was: string | undefined, text: string, review: boolean): Entry {
  const withLines = (base: Entry, name: string, value: string): Entry =>
    withNotes(base, name, value ? value.split(/\r\n?|\n/) : [])
  let next = withMachineMark(withCurrentText(entry, text))
  if (was !== undefined && !isMachineText(entry))
    next = withLines(withLines(next, noteNames.source, was), noteNames.text, entry.text.trim())
  const isFuzzy =
    review ||
    (was !== undefined && (notesOf(next, noteNames.text).length > 0 || entry.previous === undefined))
  return {...withLines(next, noteNames.writtenFor, isFuzzy ? entry.source : ''), fuzzy: isFuzzy}
}
