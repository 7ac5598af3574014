import {randomUUID} from 'node:crypto'
import {join} from 'node:path'
import {setTimeout} from 'node:timers/promises'
import {fileURLToPath} from 'node:url'
import {normalize, resolve} from 'pathe'
import type {Plugin, Processor} from 'unified'
import type {VFile} from 'vfile'
import {reasonOf, record} from '../../../lib/messages/problem.js'
import type {Options} from '../../quilt.js'
import {astroMatter} from '../detect.js'
import {describe} from '../shared/describe.js'
import {DevWatcher} from '../shared/dev-watcher.js'
import {fingerprint, hasVolatileOption} from '../shared/options.js'
import type {Hooks, PageReport} from '../shared/run-first.js'
import {kindOf} from '../shared/webpack.js'
import type {ConfigSetup, ServerSetup} from './api.js'
import {Ledger} from './ledger.js'
import {Locales} from './locales.js'
import {TranslatedPages} from './translated-pages.js'
import {astroHost, sectionAsMatter, trueSource} from './true-source.js'

/** The name of the integration's own hook, through which a content loader gets the `AstroBuild`. */
export const buildHook = 'remark-quilt:build'

interface FinishedPage {
  dependencies: string[]
  lines: string[]
  failed: boolean
}

/** One run of Astro: a build, or a dev server until its restart. */
export class AstroBuild {
  /** The options for the suite. */
  readonly options: Options
  readonly root: string
  readonly isDev: boolean
  readonly locales: Locales
  readonly translated: TranslatedPages
  readonly ledger: Ledger
  /** By the path under which Astro knows the page. */
  readonly pages = new Map<string, FinishedPage>()
  /** Starlight's loader sets this. It brings its entries up to date after these paths have changed in the dev server, and says whether any depended on them. */
  updateEntries: ((changed: string[]) => Promise<boolean>) | undefined
  readonly #logger: ConfigSetup['logger']
  readonly #pagesFolder: string
  readonly #printed = new Set<string>()
  /** The path under which Astro knows a file, while the file has the path of its source. */
  readonly #astroPaths = new WeakMap<VFile, string>()
  #devWatcher: DevWatcher | undefined

  constructor(given: Options, {config, command, logger}: ConfigSetup) {
    this.root = resolve(fileURLToPath(config.root))
    this.isDev = command === 'dev'
    this.locales = new Locales(given, config)
    this.options = this.locales.options
    this.translated = new TranslatedPages(this.root)
    this.ledger = new Ledger(
      fileURLToPath(new URL('remark-quilt.jsonl', config.cacheDir)),
      hasVolatileOption(given) ? randomUUID() : fingerprint(given)
    )
    this.#logger = logger
    this.#pagesFolder = normalize(fileURLToPath(new URL('pages/', config.srcDir)))
  }

  /** Makes the suite a plugin for Astro's own unified processor. */
  async createRemarkPlugin(): Promise<Plugin<[]>> {
    // This integration is bundled, but a user's plugins on that processor must meet the installed suite.
    const {runFirst} = await import('#run-first')
    const {options} = this
    const hooks: Hooks = {
      host: astroHost,
      parse: (document, file, parse) => parse(this.prepare(document, file)),
      finish: (_, file, report) => this.finish(file, report)
    }
    return this.withCacheKey(function remarkQuiltAstro(this: Processor): undefined {
      runFirst(this, options, hooks)
    })
  }

  /** MDX with Markdown settings of its own would show the markers as text, without a word. */
  get vitePlugin(): object {
    let isTold = false
    const handler = (_: string, id: string): undefined => {
      if (isTold || !id.endsWith('.mdx') || this.pages.has(normalize(id))) return
      isTold = true
      this.#logger.warn(
        `Cannot reach \`${id}\`, because \`mdx({…})\` has its own \`processor\`, \`remarkPlugins\` or \`extendMarkdownConfig: false\`, expected these settings under \`markdown\``
      )
    }
    // The filter spares Vite from handing over the text of every other module. Older versions ignore it.
    return {name: 'remark-quilt', enforce: 'post', transform: {filter: {id: /\.mdx$/}, handler}}
  }

  /** Astro empties its content cache when the JSON of its config changes, so a function in there carries the ledger's key. */
  withCacheKey<Value extends object>(value: Value): Value {
    return Object.assign(value, {toJSON: () => this.ledger.readKey()})
  }

  /** Gives a file its folder and its locale. A translated page has the path of its source until `finish`. */
  place(file: VFile): void {
    const path = file.path && normalize(file.path)
    const locale = this.locales.localeOf(path)
    const source = this.translated.sources.get(path)
    file.cwd = this.root
    if (locale) file.data.locale = locale
    if (!source) return
    this.#astroPaths.set(file, file.path)
    file.history = [source]
  }

  /** Places a file, and gives the text to parse in place of the one from Astro. */
  prepare(document: string, file: VFile): string {
    this.place(file)
    return trueSource(document, file, this.options.sections !== false)
  }

  /** Passes on what the suite has made of a page: its data, its messages and its dependencies. Throws its first error. */
  finish(file: VFile, {messages: found, dependencies: read, failed}: PageReport): void {
    const source = normalize(file.path ?? '')
    const astroPath = this.#astroPaths.get(file)
    const path = astroPath ? normalize(astroPath) : source
    const isPage = path.startsWith(this.#pagesFolder)
    const problem = isPage && this.options.sections !== false && sectionAsMatter(file)
    const messages = problem ? [record(file, problem), ...found] : found
    const lines = messages.map((message) => describe(file, message))
    const missingFolders = this.locales
      .foldersOf(file.data.locale)
      .filter((folder) => kindOf(folder) === 'missing')
    const dependencies = [...read, ...missingFolders]
    shareData(file)

    // The dev server says it again when a mended fault comes back. A build says it once for all locales.
    const printed = this.isDev ? new Set(this.pages.get(path)?.lines) : this.#printed
    for (const [index, line] of lines.entries()) {
      if (!printed.has(line)) this.#logger[messages[index]?.fatal ? 'error' : 'warn'](line)
      printed.add(line)
    }
    this.pages.set(path, {dependencies, lines, failed})

    // Astro keeps rendered collection entries. The loader of translated ones knows by itself when they are outdated.
    const isEntry = !path.endsWith('.mdx') && !isPage
    if (isEntry && astroPath) this.#devWatcher?.watch(dependencies)
    else this.#devWatcher?.track(path, dependencies, source)
    if (isEntry && !astroPath) {
      for (const dependency of dependencies) this.ledger.add(dependency)
      // A cached entry would not repeat its messages.
      if (messages.length > 0) this.ledger.expire()
    }
    // Starlight's plugins take the language of their labels from the path.
    if (astroPath) file.history = [astroPath]

    // An entry that throws stops the dev server from starting, or from watching its collection.
    const index = messages.findIndex(({fatal}) => fatal)
    if (!failed || index < 0 || (isEntry && this.isDev)) return
    const {line, column} = messages[index] ?? {}
    throw Object.assign(new Error(lines[index]), {line, column, loc: {file: source, line, column}})
  }

  /** Astro 5 only logs what a collection entry throws, and goes on to publish an empty page. */
  assertSound(): void {
    const failed = [...this.pages.values()].filter(({failed}) => failed)
    if (failed.length > 0) throw new Error(failed.flatMap(({lines}) => lines).join('\n'))
  }

  watch({server: {watcher}, refreshContent}: ServerSetup): void {
    // A page that is being loaded while Astro saves its store keeps the old entries. So the store is announced once
    // more, after the second in which Astro would take that for an echo of its own writing.
    let timer: NodeJS.Timeout | undefined
    const announceStore = (): void => {
      clearTimeout(timer)
      const store = join(this.root, '.astro', 'data-store.json')
      timer = globalThis.setTimeout(() => watcher.emit?.('change', store), 1200).unref()
    }
    // This comes before any page is loaded again, or an entry that is rendered for that could outlast the renewal.
    this.#devWatcher = new DevWatcher(this.root, watcher, async (changed) => {
      if (!changed.some((path) => this.ledger.has(path))) {
        if (await this.updateEntries?.(changed)) announceStore()
        return
      }
      this.ledger.renew()
      // Astro skips a refresh while it is loading its content config, and then has not read the new key.
      for (let attempt = 0; attempt < 10 && !this.ledger.isKeyRead; attempt++) {
        if (attempt > 0) await setTimeout(300)
        await refreshContent?.({}).catch((thrown: unknown) => this.#logger.error(reasonOf(thrown)))
      }
      announceStore()
    })
    this.#devWatcher.watch([
      ...this.ledger.files,
      ...this.locales.names.flatMap((name) => this.locales.foldersOf(name))
    ])
  }
}

/** Puts the file's data in its front matter, without the paths of this machine, because that may be sent to browsers. */
function shareData(file: VFile): void {
  const matter = astroMatter(file)
  const {regions = [], conflicts = [], matter: checked = {}} = file.data.quilt ?? {}
  if (matter)
    matter.quilt = {matter: checked, regions, conflicts: conflicts.map(({file: _, ...rest}) => rest)}
}
