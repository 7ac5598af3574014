/**
 * Syncs one language. Each page is first synced by itself, which also tells what text has left it and what is new.
 * Where new text is known from another page, the pages concerned are synced again: with the entries that have moved,
 * and with suggestions from text that still stands elsewhere. Nothing is written here.
 */

import {type Catalog, type Entry, isFilled, isMachineText, isMark, pairKeyOf} from '../../overlay/index.js'
import {groupBy} from '../../values/group.js'
import {syncGonePage} from './gone-page.js'
import {findRenames} from './renames.js'
import {syncPage} from './sync-page.js'
import type {Neighbours, PageResult, PageSync, SyncOptions, Workspace} from './workspace.js'

export async function syncLanguage(
  workspace: Workspace,
  options: SyncOptions
): Promise<Map<string, PageSync & {catalog?: Catalog | undefined}>> {
  const renames = findRenames(workspace)
  const [oldOverlays, oldCopies] = [new Set(renames.overlays.values()), new Set(renames.copies.values())]
  const gone = new Set(workspace.gone)
  const sync = (name: string, more?: Neighbours): PageResult =>
    gone.has(name)
      ? syncGonePage(workspace, name, options, {
          renamed: {overlays: oldOverlays.has(name), copy: oldCopies.has(name)},
          ...more
        })
      : syncPage(workspace, name, options, {
          overlaysFrom: renames.overlays.get(name),
          copyFrom: renames.copies.get(name),
          recordFrom: renames.records.get(name),
          ...more
        })
  const results = await workspace.each([...workspace.pages, ...gone], (name) => sync(name))

  const wanted = new Set([...results.values()].flatMap(({arrived}) => arrived))
  const offers = offersFor(wanted, results)
  const givers = groupBy(
    [...results].flatMap(([name, {left}]) => left.map((entry) => ({name, entry}))),
    ({entry}) => entry.source
  )
  // Code has no entry until it is translated, so it may have stood here all along. It takes only what has just left.
  const giversOf = ({arrived, idle}: PageResult): string[] =>
    [
      ...arrived.flatMap((text) => givers.get(text) ?? []),
      ...idle.flatMap((text) => givers.get(text)?.filter(({entry}) => !entry.obsolete) ?? [])
    ].map(({name}) => name)
  const takers = [...results].filter(
    ([, result]) => giversOf(result).length > 0 || result.arrived.some((text) => offers.has(text))
  )
  const given = new Map<string, Set<string>>()
  const again = await workspace.each(
    takers.map(([name]) => name),
    (name) => {
      const origins = new Set(giversOf(results.get(name) as PageResult))
      const inherited = [...origins].flatMap((origin) => results.get(origin)?.left ?? []).sort(byWorth)
      const result = sync(name, {inherited, offer: (source) => offers.get(source)})
      const received = new Set(result.received.map(pairKeyOf))
      for (const origin of origins) {
        for (const entry of results.get(origin)?.left ?? [])
          if (received.has(pairKeyOf(entry)))
            given.set(origin, (given.get(origin) ?? new Set()).add(pairKeyOf(entry)))
      }
      return {result, inherited}
    }
  )
  const last = await workspace.each([...given.keys()], (name) =>
    sync(name, {
      inherited: again.get(name)?.inherited,
      offer: (source) => offers.get(source),
      given: given.get(name)
    })
  )
  return new Map([...results, ...Array.from(again, ([name, {result}]) => [name, result] as const), ...last])
}

/** Of several entries for one source, the last is used: one that was current until now. */
const byWorth = (left: Entry, right: Entry): number =>
  Number(right.obsolete) - Number(left.obsolete) || Number(right.fuzzy) - Number(left.fuzzy)

/** The current translations of the wanted sources. One that adds blocks or sets a heading's id is for its own place. */
function offersFor(
  wanted: ReadonlySet<string>,
  results: ReadonlyMap<string, PageResult>
): Map<string, string> {
  const offers = new Map<string, string>()
  for (const {catalog} of wanted.size > 0 ? results.values() : []) {
    for (const entry of catalog?.entries ?? []) {
      const {source, text, fuzzy, obsolete} = entry
      if (!wanted.has(source) || offers.has(source) || fuzzy || obsolete || !isFilled(entry) || isMark(text))
        continue
      // A machine's text would lose its mark on the way, and pass for a person's.
      if (isMachineText(entry)) continue
      if (!/^#{1,6} |\n\n/.test(text) || source.includes('\n\n')) offers.set(source, text)
    }
  }
  return offers
}
