import {LRUCache} from 'lru-cache'
import {relative, resolve} from 'pathe'
import {glob} from '#platform'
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
  /** Absolute. */
  paths: string[]
  /** In the order of the files' names. */
  entries: IndexEntry[]
  byUuid: Map<string, IndexEntry[]>
  /** Why some files or blocks are not in it. */
  faults: string[]
}

const isPattern = /[*?{[(!]/
const longestRest = 10_000
/** Looking again costs a `stat` for each file. Where that takes longer than this, it gets a twentieth of the time. */
const cheapScan = 25

const disk = {}
/** Not per processor, as remark-cli and MDX make one for each page. */
const sitesOf = perObject(() => new LRUCache<string, SiteIndex>({max: 8}))

export function siteOf(files: readonly string[], {page, loader, scope}: SiteAccess): SiteIndex {
  const sites = sitesOf(loader.load ?? disk)
  const key = JSON.stringify([scope.root, files, page.mdx, page.suite.grammars.map(({name}) => name)])
  const site = sites.get(key) ?? new SiteIndex(files)
  sites.set(key, site)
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

  /** A page that comes a second time means a new build, before which files may have changed. */
  *current(reader: SiteAccess): Task<Scan> {
    const {cost, end} = this.#time
    const age = Date.now() - end
    const isRebuild = this.#served.has(reader.scope.path) && (cost < cheapScan || age > cost * 20)
    const isStale = !(this.#scan instanceof Promise) && (isRebuild || age > longestRest + cost * 20)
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
    const ignore = this.#patterns.some((pattern) => pattern.includes('node_modules'))
      ? []
      : ['**/node_modules/**']
    const found = usesDisk ? glob(this.#patterns.map(forGlob), root, ignore) : named
    const paths = [...new Set(found.map((path) => resolve(root, path)))].sort()

    const files = new Map<string, Indexed>()
    for (const path of paths) files.set(path, yield* this.#index(path, reader))
    const entries = [...files.values()].flatMap((file) => file.entries)
    const faults = [...files.values()].flatMap((file) => file.faults)
    if (!usesDisk && named.length < this.#patterns.length)
      faults.unshift('With `load` no folder can be listed, so `files` must name each file')
    const byUuid = new Map<string, IndexEntry[]>()
    for (const entry of entries) {
      const uuid = uuidOf(entry.own)
      if (uuid !== undefined) byUuid.get(uuid)?.push(entry) ?? byUuid.set(uuid, [entry])
    }
    this.#files = files
    this.#time = {end: Date.now(), cost: Date.now() - start}
    return {paths, entries, byUuid, faults}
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

/** In a glob a backslash is an escape, but a pattern without any slash was written on Windows. */
function forGlob(pattern: string): string {
  return pattern.includes('/') ? pattern : pattern.replaceAll('\\', '/')
}
