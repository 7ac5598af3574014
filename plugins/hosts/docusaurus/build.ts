import {statSync} from 'node:fs'
import path from 'node:path'
import type {Plugin, Processor} from 'unified'
import type {VFile} from 'vfile'
import type {Options} from '../../quilt.js'
import {docusaurusHost} from '../detect.js'
import {describe} from '../shared/describe.js'
import {isVolatile} from '../shared/options.js'
import {type Hooks, type PageReport, runFirst} from '../shared/run-first.js'
import type {Compilation, Context, LoaderContext} from './api.js'
import {markExcerpt} from './excerpt.js'
import {restoreRawBlocks, trueLines} from './preprocessed.js'

interface CompiledPage {
  dependencies: string[]
  /** Those that fail the build, and all others. */
  errors: string[]
  notes: string[]
  /** The loader has passed all this on to the bundler. */
  isFinished: boolean
}

/** By the page's path. A page is compiled for the client, the server and the blog's list, and that for each locale. */
const printed = new Map<string, Set<string>>()

/** One locale of a site. */
export class DocusaurusBuild {
  readonly #pages = new Map<string, CompiledPage>()

  constructor(
    readonly options: Options,
    readonly context: Context
  ) {}

  remarkPlugin(truncateMarker?: RegExp): Plugin<[]> {
    const {options, context} = this
    const cuts = new WeakMap<VFile, () => void>()
    const hooks: Hooks = {
      host: docusaurusHost,
      parse(document, file, parse) {
        file.cwd = context.siteDir
        file.data.locale = context.i18n.currentLocale
        const first = parse(document)
        const source = restoreRawBlocks(document, first, file.path)
        const tree = source === document ? first : parse(source)
        if (truncateMarker) cuts.set(file, markExcerpt(tree, source, truncateMarker))
        return tree
      },
      finish: (tree, file, outcome) => {
        this.#record(file, outcome)
        cuts.get(file)?.()
        // The loader fails the page. A throw from here would be printed four times, between dumps of JSON.
        if (outcome.failed) tree.children = []
      }
    }
    return function remarkQuiltDocusaurus(this: Processor): undefined {
      runFirst(this, options, hooks)
    }
  }

  finishModule(loader: LoaderContext, isServer: boolean): void {
    const page = this.#pages.get(loader.resourcePath)
    if (!page) return
    page.isFinished = true
    for (const dependency of page.dependencies) {
      const stats = statSync(dependency, {throwIfNoEntry: false})
      if (!stats) loader.addMissingDependency(dependency)
      else if (stats.isDirectory()) loader.addContextDependency(dependency)
      else loader.addDependency(dependency)
    }
    // A cached page would not repeat its messages.
    const hasMessages = page.errors.length + page.notes.length > 0
    if (hasMessages || (loader.mode === 'production' && isVolatile(this.options))) loader.cacheable(false)
    if (page.errors.length > 0 && !isServer && !loader.resourceQuery?.includes('truncated='))
      loader.emitError(Object.assign(new Error(page.errors.join('\n')), {stack: ''}))
  }

  /** Where Docusaurus itself failed a page, say for an image in a partial, mending the partial must wake the dev server. */
  watchUnfinished(compilation: Compilation): void {
    for (const {dependencies, isFinished} of this.#pages.values()) {
      for (const dependency of isFinished ? [] : dependencies) {
        const exists = statSync(dependency, {throwIfNoEntry: false})
        compilation[exists ? 'fileDependencies' : 'missingDependencies'].add(dependency)
      }
    }
  }

  #record(file: VFile, {messages, dependencies, failed}: PageReport): void {
    const lineOf = messages.length > 0 ? trueLines(String(file), file.path) : undefined
    const lines = (fails: boolean): string[] =>
      messages
        .filter(({fatal}) => (failed && !!fatal) === fails)
        .map((message) => describe(file, message, lineOf))
    const page = {errors: lines(true), notes: lines(false), isFinished: false}
    this.#pages.set(file.path, {...page, dependencies: dependencies.map((name) => path.resolve(name))})

    const known = printed.get(file.path) ?? new Set()
    for (const line of page.notes) if (!known.has(line)) console.warn(`[remark-quilt] ${line}`)
    // The dev server says it again when a mended fault comes back.
    printed.set(file.path, new Set([...(process.env.NODE_ENV === 'production' ? known : []), ...page.notes]))
  }
}
