import {normalize} from 'pathe'
import {signalFileFor} from '#platform'
import {DevWatcher, type Watcher} from './shared/dev-watcher.js'
import {type BundlerReport, listenForReports} from './shared/reports.js'
import {kindOf} from './shared/webpack.js'

interface PluginContext {
  meta: {watchMode: boolean}
  addWatchFile(path: string): void
  warn(message: string): void
}

/** The part of Vite's interface that is used, so that the package needs no version of Vite to compile against. */
interface VitePlugin {
  name: string
  enforce: 'post'
  configureServer(server: {config: {root: string}; watcher: Watcher}): void
  buildStart(): void
  transform(this: PluginContext, code: string, id: string): undefined
  buildEnd(this: PluginContext): void
}

/**
 * Makes Vite follow the partials, overlays and other files that a page is made from, and print the page's warnings:
 * `plugins: [mdx({remarkPlugins: [remarkQuilt]}), quilt()]`.
 */
export default function quilt(...options: []): VitePlugin {
  if (options.length > 0)
    throw new TypeError('Unexpected options for `remark-quilt/vite`, expected them in `remarkPlugins`')
  /** The pages that MDX has compiled, or failed on, and that have not come to `transform` yet. */
  const pending = new Map<string, BundlerReport>()
  let devWatcher: DevWatcher | undefined
  let builds = 0
  let stop: (() => void) | undefined

  function onReport(report: BundlerReport): void {
    pending.set(report.path, report)
    devWatcher?.track(report.path, report.dependencies)
  }

  function watch(context: PluginContext, {dependencies}: BundlerReport): void {
    if (devWatcher || !context.meta.watchMode) return
    for (const path of dependencies)
      context.addWatchFile(kindOf(path) === 'file' ? path : signalFileFor(path))
  }

  return {
    name: 'remark-quilt',
    enforce: 'post',
    configureServer({config, watcher}) {
      devWatcher = new DevWatcher(config.root, watcher)
    },
    buildStart() {
      builds++
      stop = listenForReports(onReport)
    },
    transform(_, id) {
      const report = pending.get(normalize(id.replace(/\?.*/, '')))
      if (!report) return
      pending.delete(report.path)
      watch(this, report)
      for (const line of report.lines) this.warn(line)
    },
    buildEnd() {
      // These pages have failed, and mending a partial must start the next build.
      for (const report of pending.values()) watch(this, report)
      pending.clear()
      if (--builds === 0) stop?.()
    }
  }
}
