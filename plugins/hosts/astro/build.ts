import {randomUUID} from 'node:crypto'
import {fileURLToPath} from 'node:url'
import {normalize, resolve} from 'pathe'
import type {Plugin, Processor} from 'unified'
import type {VFile} from 'vfile'
import {reasonOf, record} from '../../../lib/messages/problem.js'
import type {Options} from '../../quilt.js'
import {astroMatter} from '../detect.js'
import {describe} from '../shared/describe.js'
import {fingerprint, isVolatile} from '../shared/options.js'
import {type Hooks, type PageReport, runFirst} from '../shared/run-first.js'
import type {ConfigSetup, ServerSetup} from './api.js'
import {Ledger} from './ledger.js'
import {astroHost, sectionAsMatter, trueSource} from './true-source.js'

/** One run of Astro: a build, or a dev server until its restart. */
export class AstroBuild {
  readonly remarkPlugin: Plugin<[]>
  readonly #logger: ConfigSetup['logger']
  readonly #isDev: boolean
  readonly #root: string
  readonly #pagesFolder: string
  readonly #ledger: Ledger
  /** By the page's path. */
  readonly #pages = new Map<string, {dependencies: Set<string>; lines: string[]; failed: boolean}>()
  #watcher: ServerSetup['server']['watcher'] | undefined

  constructor(options: Options, {config, command, logger}: ConfigSetup) {
    const root = resolve(fileURLToPath(config.root))
    this.#root = root
    this.#logger = logger
    this.#isDev = command === 'dev'
    this.#pagesFolder = normalize(fileURLToPath(new URL('pages/', config.srcDir)))
    this.#ledger = new Ledger(
      fileURLToPath(new URL('remark-quilt.jsonl', config.cacheDir)),
      isVolatile(options) ? randomUUID() : fingerprint(options)
    )
    const hooks: Hooks = {
      host: astroHost,
      parse(document, file, parse) {
        file.cwd = root
        return parse(trueSource(document, file, options.sections !== false))
      },
      finish: (_, file, outcome) => {
        const isPage = normalize(file.path ?? '').startsWith(this.#pagesFolder)
        const problem = isPage && options.sections !== false && sectionAsMatter(file)
        if (problem) outcome.messages.unshift(record(file, problem))
        this.#finish(file, outcome)
      }
    }
    function remarkQuiltAstro(this: Processor): undefined {
      runFirst(this, options, hooks)
    }
    // Astro empties its content cache when the JSON of its config changes.
    this.remarkPlugin = Object.assign(remarkQuiltAstro, {toJSON: () => this.#ledger.key})
  }

  /** MDX with Markdown settings of its own would show the markers as text, without a word. */
  get vitePlugin(): object {
    let isTold = false
    const transform = (_: string, id: string): undefined => {
      if (isTold || !id.endsWith('.mdx') || this.#pages.has(normalize(id))) return
      isTold = true
      this.#logger.warn(
        `Cannot reach \`${id}\`, because \`mdx({…})\` has its own \`processor\`, \`remarkPlugins\` or \`extendMarkdownConfig: false\`, expected these settings under \`markdown\``
      )
    }
    return {name: 'remark-quilt', enforce: 'post', transform}
  }

  /** Astro 5 only logs what a collection entry throws, and goes on to publish an empty page. */
  assertSound(): void {
    const failed = [...this.#pages.values()].filter(({failed}) => failed)
    if (failed.length > 0) throw new Error(failed.flatMap(({lines}) => lines).join('\n'))
  }

  watch({server: {watcher}, refreshContent}: ServerSetup): void {
    this.#watcher = watcher
    for (const path of this.#ledger.files) this.#watchFile(path)
    watcher.on('all', async (_, changed) => {
      const path = normalize(changed)
      const pages = [...this.#pages].filter(([, {dependencies}]) => dependencies.has(path))
      // First, or an entry that is rendered for the event below could outlast the renewal.
      if (this.#ledger.has(path)) {
        this.#ledger.renew()
        await refreshContent?.({}).catch((thrown: unknown) => this.#logger.error(reasonOf(thrown)))
      }
      // Vite listens to `change`, and `all` does not hear this one, so pages that import each other cause no loop.
      for (const [page] of pages) watcher.emit?.('change', page)
    })
  }

  /** Vite watches the site already. Naming a missing file there would blind it to the folder that is made for that file. */
  #watchFile(path: string): void {
    if (!path.startsWith(`${this.#root}/`)) this.#watcher?.add(path)
  }

  #finish(file: VFile, {messages, dependencies, failed}: PageReport): void {
    const matter = astroMatter(file)
    const {regions = [], conflicts = [], matter: checked = {}} = file.data.quilt ?? {}
    // Without `dependencies`: front matter may be sent to browsers, and those are paths on this machine.
    if (matter)
      matter.quilt = {matter: checked, regions, conflicts: conflicts.map(({file: _, ...rest}) => rest)}

    const path = normalize(file.path ?? '')
    const lines = messages.map((message) => describe(file, message))
    const printed = this.#pages.get(path)?.lines ?? []
    this.#pages.set(path, {dependencies: new Set(dependencies), lines, failed})
    for (const [index, line] of lines.entries()) {
      if (!printed.includes(line)) this.#logger[messages[index]?.fatal ? 'error' : 'warn'](line)
    }

    const mayBeCached = !path.endsWith('.mdx') && !path.startsWith(this.#pagesFolder)
    for (const dependency of dependencies) {
      this.#watchFile(dependency)
      if (mayBeCached) this.#ledger.add(dependency)
    }
    // A cached entry would not repeat its messages.
    if (mayBeCached && messages.length > 0) this.#ledger.expire()

    // An entry that throws stops the dev server from starting, or from watching its collection.
    const first = messages.find(({fatal}) => fatal)
    if (!failed || !first || (mayBeCached && this.#isDev)) return
    const {line, column} = first
    throw Object.assign(new Error(describe(file, first)), {
      line,
      column,
      loc: {file: file.path, line, column}
    })
  }
}
