import {parseShared, readCatalog, readLayer, readRecord, unitsOf} from '../../overlay/index.js'
import {groupBy} from '../../values/group.js'
import type {Place, Workspace} from './workspace.js'

/** For each renamed page, the name that its overlays still have, and the name that its copy still has. */
export interface Renames {
  overlays: Map<string, string>
  copies: Map<string, string>
  /** For a page whose copy was renamed along with it, the name that the copy's record still has. */
  records: Map<string, string>
}

/** A page that has no files yet takes over those of a page that is gone, if it has most of that page's text. */
export function findRenames(workspace: Workspace): Renames {
  const {read, pathOf} = workspace
  const has = (name: string, ...places: Place[]): boolean =>
    places.some((place) => readQuietly(() => read(place, name) !== undefined) ?? true)

  const inOverlays = textsBy(workspace.gone, (name) => {
    const [po, json] = [read('po', name), read('json', name)]
    if (po !== undefined)
      return readCatalog(po).entries.flatMap(({obsolete, source}) => (obsolete ? [] : source))
    const ops = json === undefined ? [] : (readLayer(json, pathOf('json', name)).stored?.overlay.ops ?? [])
    return ops.flatMap((op) => ('nodeId' in op ? op.nodeId : []))
  })
  const inCopies = textsBy(workspace.hasCopies ? workspace.gone : [], (name) => {
    const record = read('record', name)
    return record === undefined || !has(name, 'copy')
      ? []
      : readRecord(record, '').page.leaves.map(({id}) => id)
  })
  const needOverlays = new Set(
    inOverlays.size > 0 ? workspace.pages.filter((name) => !has(name, 'po', 'json')) : []
  )
  const needCopies = new Set(inCopies.size > 0 ? workspace.pages.filter((name) => !has(name, 'copy')) : [])
  const inPages = textsBy([...new Set([...needOverlays, ...needCopies])], (name) => {
    const page = parseShared(read('source', name) ?? '', workspace.syntaxOf(name))
    return [...unitsOf(page).all.map(({source}) => source), ...page.leaves.map(({id}) => id)]
  })
  const overlays = pairUp(inOverlays, inPages, needOverlays)
  // A copy goes where its overlays go. It needs a search of its own if an earlier sync renamed them without it.
  const following = [...overlays].filter(([name, old]) => needCopies.has(name) && inCopies.delete(old))
  for (const [name] of following) needCopies.delete(name)
  const records = [...(workspace.hasCopies ? overlays : [])].filter(
    ([name, old]) => has(name, 'copy') && !has(name, 'record') && !has(old, 'copy')
  )
  return {
    overlays,
    records: new Map(records),
    copies: new Map([...following, ...pairUp(inCopies, inPages, needCopies)])
  }
}

/** A file that cannot be read takes part in no rename. It is reported when its page's turn comes. */
function readQuietly<Result>(read: () => Result): Result | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

function textsBy(names: readonly string[], textsOf: (name: string) => string[]): Map<string, Set<string>> {
  const all = names.map((name) => [name, new Set(readQuietly(() => textsOf(name)))] as const)
  return new Map(all.filter(([, texts]) => texts.size > 0))
}

function pairUp(
  olds: Map<string, Set<string>>,
  pages: Map<string, Set<string>>,
  wanted: Set<string>
): Map<string, string> {
  const holders = groupBy(
    [...olds].flatMap(([old, texts]) => Array.from(texts, (text) => ({old, text}))),
    ({text}) => text
  )
  const fileOf = (name: string): string => name.slice(name.lastIndexOf('/') + 1)
  const candidates = [...wanted].flatMap((name) => {
    const shared = groupBy(
      [...(pages.get(name) ?? [])].flatMap((text) => holders.get(text) ?? []),
      ({old}) => old
    )
    return [...shared].flatMap(([old, {length}]) => {
      const share = length / (olds.get(old)?.size ?? 1)
      // Among equals, the page that has kept its file name, or has least other text, is the likelier.
      const score =
        share + (fileOf(old) === fileOf(name) ? 0.1 : 0) + (0.1 * length) / (pages.get(name)?.size ?? 1)
      return share >= 0.5 ? {name, old, score} : []
    })
  })
  const renames = new Map<string, string>()
  const taken = new Set<string>()
  for (const {name, old} of candidates.sort((left, right) => right.score - left.score)) {
    if (renames.has(name) || taken.has(old)) continue
    renames.set(name, old)
    taken.add(old)
  }
  return renames
}
