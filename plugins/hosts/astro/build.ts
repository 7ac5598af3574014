import {randomUUID} from 'node:crypto'
import {join} from 'node:path'
import {setTimeout} from 'node:timers/promises'
import {fileURLToPath} from 'node:url'
import {normalize, resolve} from 'pathe'
import {reasonOf} from '../../../lib/messages/wording.js'
import type {Options} from '../../quilt.js'
import {DevWatcher} from '../shared/dev-watcher.js'
import {fingerprint, hasVolatileOption} from '../shared/options.js'
import type {ConfigSetup, ServerSetup} from './api.js'
import {Ledger} from './ledger.js'
import {Locales} from './locales.js'
import {TranslatedPages} from './translated-pages.js'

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
  readonly logger: ConfigSetup['logger']
  readonly pagesFolder: string
  /** The messages that a build has printed. */
  readonly printed = new Set<string>()
  devWatcher: DevWatcher | undefined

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
    this.logger = logger
    this.pagesFolder = normalize(fileURLToPath(new URL('pages/', config.srcDir)))
  }

  /** MDX with Markdown settings of its own would show the markers as text, without a word. */
  get vitePlugin(): object {
    let isTold = false
    const handler = (_: string, id: string): undefined => {
      if (isTold || !id.endsWith('.mdx') || this.pages.has(normalize(id))) return
      isTold = true
      this.logger.warn(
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
    this.devWatcher = new DevWatcher(this.root, watcher, async (changed) => {
      if (!changed.some((path) => this.ledger.has(path))) {
        if (await this.updateEntries?.(changed)) announceStore()
        return
      }
      this.ledger.renew()
      // Astro skips a refresh while it is loading its content config, and then has not read the new key.
      for (let attempt = 0; attempt < 10 && !this.ledger.isKeyRead; attempt++) {
        if (attempt > 0) await setTimeout(300)
        await refreshContent?.({}).catch((thrown: unknown) => this.logger.error(reasonOf(thrown)))
      }
      announceStore()
    })
    this.devWatcher.watch([
      ...this.ledger.files,
      ...this.locales.names.flatMap((name) => this.locales.foldersOf(name))
    ])
  }
}
