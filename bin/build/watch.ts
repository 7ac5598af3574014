/**
 * Events from the file system differ between platforms and editors, so here they only wake the watcher. What to rebuild
 * is decided by looking: each page remembers the state of every file and folder that it read, looked for or linked to,
 * and is built again when one of those differs. A round that did any work is followed by another, until one finds none.
 */
import {existsSync, type FSWatcher, readdirSync, statSync, watch} from 'node:fs'
import path from 'node:path'
import {setTimeout} from 'node:timers/promises'
import type {Options} from '../../plugins/quilt.js'
import {loadOptions, type SuiteFlags} from '../config.js'
import {failWith} from '../exit.js'
import type {Pages} from '../find-pages.js'
import {isFolder} from '../find-pages.js'
import {realPathOf} from '../output/identity.js'
import {report} from '../report.js'
import {printNote} from '../terminal.js'
import type {Compile} from './compile.js'
import {type BuiltPage, Site, type SiteFlags, summaryOf} from './site.js'

/** An editor saves a file in several steps, and a checkout changes many. In milliseconds. */
const settlingTime = 50

interface WatchedPage {
  built: BuiltPage
  /** The state of the page and of its dependencies when it was built. */
  read: Map<string, string>
  /** Whether each linked file existed, which decides how its link is written. */
  linked: Map<string, boolean>
  /** The state of its output when that was last written. */
  written: string | undefined
}

/** Builds the pages, and then again as they change, until the process is ended. */
export async function watchSite(
  find: () => Pages,
  options: Options,
  flags: SiteFlags & SuiteFlags
): Promise<never> {
  const rebuilder = new Rebuilder(find, options, flags)
  let watchers: FSWatcher[] = []
  let folders = new Set<string>()
  let wake = (): void => {}
  for (let isFirst = true; ; isFirst = false) {
    const changed = new Promise<void>((resolve) => {
      wake = resolve
    })
    let isIdle = true
    try {
      isIdle = !(await rebuilder.round())
    } catch (thrown) {
      if (isFirst) throw thrown
      failWith(thrown)
    }
    // A folder that was replaced needs a new watcher, so all are made anew.
    const [old, known] = [watchers, folders]
    folders = rebuilder.folders()
    watchers = [...folders].flatMap((folder) => watchFolder(folder, () => wake()) ?? [])
    for (const watcher of old) watcher.close()
    if (isFirst) printNote('Watching for changes (Ctrl-C stops)')
    if (isIdle && [...folders].every((folder) => known.has(folder))) await changed
    await setTimeout(settlingTime)
  }
}

class Rebuilder {
  readonly #find: () => Pages
  readonly #flags: SiteFlags & SuiteFlags
  readonly #pages = new Map<string, WatchedPage>()
  /** The state of each asset's source when it was copied, by target. */
  readonly #copied = new Map<string, string>()
  #options: Options
  #configState: string | undefined
  #found: Pages | undefined
  #compile: Compile | undefined

  constructor(find: () => Pages, options: Options, flags: SiteFlags & SuiteFlags) {
    this.#find = find
    this.#options = options
    this.#flags = flags
    this.#configState = flags.config && stateOf(flags.config)
  }

  /** Returns whether there was anything to do. */
  async round(): Promise<boolean> {
    const startedAt = Date.now()
    const states = new Map<string, string>()
    const current = (file: string): string =>
      states.get(file) ?? (states.set(file, stateOf(file, startedAt)).get(file) as string)
    const found = await this.#findPages()
    const stale = found.files.filter((input) => {
      const {read, linked = []} = this.#pages.get(input) ?? {}
      const differences = [...(read ?? [])].filter(
        ([file, state]) => state === unsettled || state !== current(file)
      )
      return (
        !read || differences.length > 0 || [...linked].some(([file, existed]) => existed !== existsSync(file))
      )
    })
    const inputs = new Set(found.files)
    const gone = [...this.#pages.values()].filter(({built}) => !inputs.has(built.input))
    const changedAssets = (): Map<string, string> =>
      new Map(
        [...this.#pages.values()]
          .flatMap(({built}) => (built.isDone ? [...built.assets] : []))
          .filter(
            ([target, source]) =>
              current(source) === unsettled || this.#copied.get(target) !== current(source)
          )
      )
    if (stale.length + gone.length + changedAssets().size === 0) return false

    const site = new Site(found, this.#options, this.#flags, this.#compile)
    this.#compile = site.compile
    for (const {built} of gone) this.#pages.delete(built.input)
    for (const {built} of this.#pages.values()) site.protect(built.dependencies)
    // An output that someone has changed since is not ours to delete.
    for (const {built, written} of gone)
      if (written === stateOf(built.target) && site.remove(built))
        printNote(`Removed ${path.relative('.', built.target)}`)

    const pages = await site.build(stale)
    for (const built of pages) {
      this.#pages.set(built.input, {
        built,
        read: new Map([built.input, ...built.dependencies].map((file) => [file, current(file)])),
        linked: new Map([...built.files].map((file) => [file, existsSync(file)])),
        written: built.isDone ? stateOf(built.target) : this.#pages.get(built.input)?.written
      })
    }
    const assets = changedAssets()
    for (const [target, source] of assets) this.#copied.set(target, current(source))
    const {copied, failures} = await site.copy(assets)
    report([...pages.map(({file}) => file), ...failures])
    if (pages.length + copied > 0) printNote(summaryOf(pages, copied, this.#flags))
    return true
  }

  /** The folders in which a change can matter. A path that does not exist yet will appear in its nearest folder that does. */
  folders(): Set<string> {
    const files = new Set(
      [...this.#pages.values()].flatMap(({read, linked}) => [...read.keys(), ...linked.keys()])
    )
    if (this.#flags.config) files.add(path.resolve(this.#flags.config))
    const paths = [...files, ...(this.#found?.folders ?? [])].flatMap((file) => [file, realPathOf(file)])
    return new Set([...new Set(paths)].map(nearestFolder))
  }

  /** Other options or another base folder change every page. */
  async #findPages(): Promise<Pages> {
    const {config} = this.#flags
    const before = this.#found
    const hasNewConfig = config !== undefined && this.#configState !== stateOf(config)
    if (hasNewConfig) {
      this.#configState = stateOf(config)
      this.#options = await loadOptions(this.#flags)
    }
    const found = this.#find()
    this.#found = found
    if (hasNewConfig || before?.base !== found.base) {
      this.#compile = undefined
      for (const page of this.#pages.values()) page.read.set(page.built.input, unsettled)
    }
    if (String(before?.errors) !== String(found.errors))
      for (const reason of found.errors) printNote(`error: ${reason}`)
    return found
  }
}

/** The state of a file that changed while a round was reading it. */
const unsettled = 'unsettled'

/** Differs whenever a file's content or a folder's list of names may differ. */
function stateOf(file: string, startedAt = Number.POSITIVE_INFINITY): string {
  try {
    const stats = statSync(file)
    // The drafts of this command and of editors are hidden, and no glob matches them.
    if (stats.isDirectory()) return String(readdirSync(file).filter((name) => !name.startsWith('.')))
    if (stats.ctimeMs >= startedAt && stats.ctimeMs <= Date.now()) return unsettled
    return [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join()
  } catch (thrown) {
    return String((thrown as NodeJS.ErrnoException).code)
  }
}

function nearestFolder(file: string): string {
  return isFolder(file) || path.dirname(file) === file ? file : nearestFolder(path.dirname(file))
}

/** A folder that has just gone or may not be read is left out. Any other fault, such as too many watchers, is thrown. */
function watchFolder(folder: string, wake: () => void): FSWatcher | undefined {
  try {
    return watch(folder, wake).on('error', wake)
  } catch (thrown) {
    if (!['ENOENT', 'EACCES', 'EPERM'].includes((thrown as NodeJS.ErrnoException).code ?? '')) throw thrown
    return undefined
  }
}
