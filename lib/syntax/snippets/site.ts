import {relative, resolve} from 'pathe'
import {findMatches} from '../../expand/find-matches.js'
import {ImportError} from '../../expand/importer.js'
import {parseFile} from '../../expand/parse-file.js'
import {FileError} from '../../files/file-error.js'
import type {Loader} from '../../files/loader.js'
import type {PageScope} from '../../files/options.js'
import {lineAndColumn} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Page} from '../../suite/feature.js'
import {uuidOf} from '../../tree/headings.js'
import {perObject} from '../../values/per-object.js'
import {runTask, type Task, wait} from '../../values/task.js'
import {mayHoldMeta} from './meta-grammar.js'
import {entriesOf, type IndexEntry, metasIn} from './sections.js'

export interface SiteAccess {
  page: Page
  loader: Loader
  scope: PageScope
}

interface Indexed {
  text: string
  entries: IndexEntry[]
  faults: string[]
}

/** The meta blocks of all `files` at one time. */
export interface Scan {
  /** The absolute paths of the files that matched. */
  paths: string[]
  /** The folders that were searched for them. */
  folders: string[]
  /** Their meta blocks, in the order of the files' names. */
  entries: IndexEntry[]
  byUuid: Map<string, IndexEntry[]>
  /** The reasons why some files or blocks could not be indexed. */
  faults: string[]
}

const isPattern = /[*?{[(!]/
/** After this many milliseconds a scan is made anew, even if no page has come twice. */
const longestReuse = 10_000
/** A new scan costs a `stat` for each file. One that takes more milliseconds than this may use only a twentieth of the time. */
const cheapScan = 25

const disk = {}
const mostSites = 8
/** The indexes of each file system, the last used at the end. remark-cli and MDX make a processor for each page, so none owns them. */
const sitesOf = perObject(() => new Map<string, SiteIndex>())

export function siteOf(files: readonly string[], {page, loader, scope}: SiteAccess): SiteIndex {
  const sites = sitesOf(loader.load ?? disk)
  const key = JSON.stringify([scope.root, files, page.mdx, page.suite.grammars.map(({name}) => name)])
  const site = sites.get(key) ?? new SiteIndex(files)
  sites.delete(key)
  sites.set(key, site)
  for (const old of [...sites.keys()].slice(0, -mostSites)) sites.delete(old)
  return site
}

/** The index of a site. It is built for the first page that needs it, and only changed files are parsed again. */
export class SiteIndex {
  readonly #patterns: readonly string[]
  #files = new Map<string, Indexed>()
  #scan: Scan | Promise<Scan> | undefined
  /** The pages that the current scan has served. */
  #served = new Set<string>()
  #time = {end: 0, cost: 0}

  constructor(patterns: readonly string[]) {
    this.#patterns = patterns
  }

  /** Gives a scan that is recent enough. If a page comes a second time, a new build has begun and files may have changed. */
  *current(reader: SiteAccess): Task<Scan> {
    const {cost, end} = this.#time
    const age = Date.now() - end
    const isRebuild = this.#served.has(reader.scope.path) && (cost < cheapScan || age > cost * 20)
    const isStale = !(this.#scan instanceof Promise) && (isRebuild || age > longestReuse + cost * 20)
    const scan = !this.#scan || isStale ? yield* this.refresh(reader) : yield* wait(this.#scan)
    this.#served.add(reader.scope.path)
    return scan
  }

  *refresh(reader: SiteAccess): Task<Scan> {
    this.#served = new Set([reader.scope.path])
    try {
      this.#scan = runTask(this.#read(reader))
      this.#scan = yield* wait(this.#scan)
      return this.#scan
    } catch (thrown) {
      this.#scan = undefined
      throw thrown
    }
  }

  *#read(reader: SiteAccess): Task<Scan> {
    const start = Date.now()
    const {root} = reader.scope
    const {usesDisk} = reader.loader
    const named = usesDisk ? [] : this.#patterns.filter((pattern) => !isPattern.test(pattern))
    // A match outside `root` is refused when it is read, and named among the faults.
    const matches = usesDisk ? findMatches(this.#patterns, root, reader.scope, () => true) : undefined
    const found = matches?.files ?? named
    const paths = [...new Set(found.map((path) => resolve(root, path)))].sort()

    const files = new Map<string, Indexed>()
    for (const path of paths) files.set(path, yield* this.#index(path, reader))
    const entries = [...files.values()].flatMap((file) => file.entries)
    const faults = [...files.values()].flatMap((file) => file.faults)
    for (const {message} of matches?.faults ?? []) faults.push(message)
    if (!usesDisk && named.length < this.#patterns.length)
      faults.unshift('With `load` no folder can be listed, so `files` must name each file')
    const byUuid = new Map<string, IndexEntry[]>()
    for (const entry of entries) {
      const uuid = uuidOf(entry.own)
      if (uuid !== undefined) byUuid.get(uuid)?.push(entry) ?? byUuid.set(uuid, [entry])
    }
    this.#files = files
    this.#time = {end: Date.now(), cost: Date.now() - start}
    return {paths, folders: matches?.folders ?? [], entries, byUuid, faults}
  }

  *#index(path: string, {page, loader, scope: {root, cwd}}: SiteAccess): Task<Indexed> {
    try {
      const file = yield* loader.read(path, {root, cwd})
      if (!mayHoldMeta(file.text)) return {text: '', entries: [], faults: []}
      const known = this.#files.get(path)
      if (known?.text === file.text) return known
      const {tree, problems} = parseFile(page, file)
      const name = relative(root, path)
      const faults = problems
        .filter(({ruleId}) => /^(?:yaml|meta)-/.test(ruleId))
        .map(({place, reason}) => `In ${quote(`${name}:${lineAndColumn(place)}`)}: ${reason}`)
      return {text: file.text, entries: entriesOf(tree, metasIn(tree), name), faults}
    } catch (thrown) {
      if (!(thrown instanceof FileError || thrown instanceof ImportError)) throw thrown
      return {text: '', entries: [], faults: [thrown.message]}
    }
  }
}
