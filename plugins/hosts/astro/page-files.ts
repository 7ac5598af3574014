// What is done with the file of a page before the suite runs on it, and afterwards.
import {normalize} from 'pathe'
import type {VFile} from 'vfile'
import {record} from '../../../lib/messages/problem.js'
import {astroMatter} from '../detect.js'
import {describe} from '../shared/describe.js'
import type {PageReport} from '../shared/run-first.js'
import {kindOf} from '../shared/webpack.js'
import type {AstroBuild} from './build.js'
import {sectionAsMatter, trueSource} from './true-source.js'

/** The path under which Astro knows a file, while the file has the path of its source. */
const astroPaths = new WeakMap<VFile, string>()

/** Gives a file its folder and its locale. A translated page has the path of its source until `finishFile`. */
export function placeFile(site: AstroBuild, file: VFile): void {
  const path = file.path && normalize(file.path)
  const locale = site.locales.localeOf(path)
  const source = site.translated.sources.get(path)
  file.cwd = site.root
  if (locale) file.data.locale = locale
  if (!source) return
  astroPaths.set(file, file.path)
  file.history = [source]
}

/** Places a file, and gives the text to parse in place of the one from Astro. */
export function prepareFile(site: AstroBuild, document: string, file: VFile): string {
  placeFile(site, file)
  return trueSource(document, file, site.options.sections !== false)
}

/** Passes on what the suite has made of a page: its data, its messages and its dependencies. Throws its first error. */
export function finishFile(
  site: AstroBuild,
  file: VFile,
  {messages: found, dependencies: read, failed}: PageReport
): void {
  const source = normalize(file.path ?? '')
  const astroPath = astroPaths.get(file)
  const path = astroPath ? normalize(astroPath) : source
  const isPage = path.startsWith(site.pagesFolder)
  const problem = isPage && site.options.sections !== false && sectionAsMatter(file)
  const messages = problem ? [record(file, problem), ...found] : found
  const lines = messages.map((message) => describe(file, message))
  const missingFolders = site.locales
    .foldersOf(file.data.locale)
    .filter((folder) => kindOf(folder) === 'missing')
  const dependencies = [...read, ...missingFolders]
  shareData(file)

  // The dev server says it again when a mended fault comes back. A build says it once for all locales.
  const printed = site.isDev ? new Set(site.pages.get(path)?.lines) : site.printed
  for (const [index, line] of lines.entries()) {
    if (!printed.has(line)) site.logger[messages[index]?.fatal ? 'error' : 'warn'](line)
    printed.add(line)
  }
  site.pages.set(path, {dependencies, lines, failed})

  // Astro keeps rendered collection entries. The loader of translated ones knows by itself when they are outdated.
  const isEntry = !path.endsWith('.mdx') && !isPage
  if (isEntry && astroPath) site.devWatcher?.watch(dependencies)
  else site.devWatcher?.track(path, dependencies, source)
  if (isEntry && !astroPath) {
    for (const dependency of dependencies) site.ledger.add(dependency)
    // A cached entry would not repeat its messages.
    if (messages.length > 0) site.ledger.expire()
  }
  // Starlight's plugins take the language of their labels from the path.
  if (astroPath) file.history = [astroPath]

  // An entry that throws stops the dev server from starting, or from watching its collection.
  const index = messages.findIndex(({fatal}) => fatal)
  if (!failed || index < 0 || (isEntry && site.isDev)) return
  const {line, column} = messages[index] ?? {}
  throw Object.assign(new Error(lines[index]), {line, column, loc: {file: source, line, column}})
}

/** Puts the file's data in its front matter, without the paths of this machine, because that may be sent to browsers. */
function shareData(file: VFile): void {
  const matter = astroMatter(file)
  const {regions = [], conflicts = [], matter: checked = {}} = file.data.quilt ?? {}
  if (matter)
    matter.quilt = {matter: checked, regions, conflicts: conflicts.map(({file: _, ...rest}) => rest)}
}
