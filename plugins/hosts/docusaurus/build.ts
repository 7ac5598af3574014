import path from 'node:path'
import {resolve} from 'pathe'
import type {Plugin, Processor} from 'unified'
import type {VFile} from 'vfile'
import type {Host} from '../../../lib/suite/host.js'
import type {Options} from '../../quilt.js'
import {docusaurusHost} from '../detect.js'
import {describe} from '../shared/describe.js'
import {hasVolatileOption} from '../shared/options.js'
import {type Hooks, type PageReport, runFirst} from '../shared/run-first.js'
import {addDependencies, kindOf, type LoaderContext, withoutStack} from '../shared/webpack.js'
import type {Compilation, Context} from './api.js'
import {cutExcerpt, excerptFeature, excerptFeatureName, markExcerpt} from './excerpt.js'
import {restoreRawBlocks, trueLines} from './preprocessed.js'
import {Versions} from './versions.js'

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
  readonly versions: Versions
  readonly host: Host
  readonly #pages = new Map<string, CompiledPage>()

  constructor(
    readonly options: Options,
    readonly context: Context
  ) {
    const versions = new Versions(options, context)
    this.versions = versions
    this.host = {
      ...docusaurusHost,
      overlayPath: (name) => versions.overlayPath(name),
      fallbackPath: (name, file) => versions.fallbackPath(name, resolve(file.cwd, file.path ?? ''))
    }
  }

  /** With `truncateMarker`, the plugin makes the excerpt of a blog post. */
  remarkPlugin(truncateMarker?: RegExp): Plugin<[]> {
    const {options, context} = this
    const hooks: Hooks = {
      host: this.host,
      features: truncateMarker ? {[excerptFeatureName]: excerptFeature(truncateMarker)} : {},
      parse(document, file, parse) {
        file.cwd = context.siteDir
        file.data.locale = context.i18n.currentLocale
        const first = parse(document)
        const source = restoreRawBlocks(document, first, file.path)
        const tree = source === document ? first : parse(source)
        if (truncateMarker) markExcerpt(tree, source, truncateMarker)
        return tree
      },
      finish: (tree, file, report) => {
        const outcome = this.#excuseBorrowed(file, report)
        this.#record(file, outcome)
        if (truncateMarker) cutExcerpt(tree)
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
    addDependencies(loader, page.dependencies)
    // A cached page would not repeat its messages.
    const hasMessages = page.errors.length + page.notes.length > 0
    if (hasMessages || (loader.mode === 'production' && hasVolatileOption(this.options)))
      loader.cacheable(false)
    if (page.errors.length > 0 && !isServer && !loader.resourceQuery?.includes('truncated='))
      loader.emitError(withoutStack(page.errors))
  }

  /** Where Docusaurus itself failed a page, say for an image in a partial, mending the partial must wake the dev server. */
  watchUnfinished(compilation: Compilation): void {
    for (const {dependencies, isFinished} of this.#pages.values()) {
      for (const dependency of isFinished ? [] : dependencies) {
        const exists = kindOf(dependency) !== 'missing'
        compilation[exists ? 'fileDependencies' : 'missingDependencies'].add(dependency)
      }
    }
  }

  /** The overlays of the current docs move on, so an old version that borrows them shows its source where they differ. */
  #excuseBorrowed(file: VFile, report: PageReport): PageReport {
    const page = resolve(file.cwd, file.path ?? '')
    if (!report.failed || this.versions.overlayPath(page) === page) return report
    for (const message of report.messages)
      if (/^overlay-(?:stale|orphaned)$/.test(message.ruleId ?? '')) message.fatal = false
    return {...report, failed: report.messages.some(({fatal}) => fatal)}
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
