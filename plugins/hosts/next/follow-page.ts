import {normalize} from 'pathe'
import {listenForReports} from '../shared/reports.js'
import {addDependencies, kindOf, type LoaderContext, withoutStack} from '../shared/webpack.js'

/** The compilations that failed, and so were never finished. The next one that succeeds ends their listening. */
const unfinished = new Map<string, Set<() => void>>()

/**
 * Passes a page's dependencies to the bundler as soon as they are known, because no later loader runs for a page that
 * fails, and mending its partial must wake the dev server. Returns the function to call once the page is compiled.
 */
export function followPage(loader: LoaderContext): () => void {
  const path = normalize(loader.resourcePath)
  // Fumadocs can add only files, and it adds them again when it takes a page from a cache of its own.
  const addFile = loader.addDependency.bind(loader)
  loader.addDependency = (name) =>
    kindOf(name) === 'folder' ? loader.addContextDependency(name) : addFile(name)
  let lines: string[] = []
  const stop = listenForReports((report) => {
    if (report.path !== path) return
    addDependencies(loader, report.dependencies)
    if (report.isVolatile && loader.mode === 'production') loader.cacheable(false)
    lines = report.lines
    unfinished.set(path, (unfinished.get(path) ?? new Set()).add(stop))
  })
  return () => {
    for (const end of [stop, ...(unfinished.get(path) ?? [])]) end()
    unfinished.delete(path)
    if (lines.length > 0) loader.emitWarning(withoutStack(lines))
  }
}
