import {dirname, isAbsolute, join, normalize, resolve} from 'pathe'
import {exports as exportsOf} from 'resolve.exports'
import {FileError} from '../files/file-error.js'
import type {Loader, TextFile} from '../files/loader.js'
import type {PageScope} from '../files/options.js'
import {packageFolders, splitPackagePath} from '../files/packages.js'
import {isInside, locate, nameOf} from '../files/paths.js'
import {quote} from '../messages/wording.js'
import {percentDecoded} from '../text/percent.js'
import type {Task} from '../values/task.js'
import type {ImportContext} from './importer.js'

export interface Search {
  context: ImportContext
  loader: Loader
  scope: PageScope
}

/** Finds the file of an `::include`: beside the including file, or in `root` after a `/`, or else in a package. */
export function* findIncluded(written: string, search: Search): Task<TextFile | FileError> {
  const {context, scope} = search
  const name = written.replaceAll('\\', '/')
  const folder = dirname(context.holder.path)
  const pathOf = (name: string): string =>
    name.startsWith('/') ? join(scope.root, name) : resolve(folder, name)
  const unescaped = name.includes('%') ? percentDecoded(name) : name
  return (
    (yield* findAt(pathOf(name), search)) ??
    (unescaped === name ? undefined : yield* findAt(pathOf(unescaped), search)) ??
    (yield* inPackage(name, folder, search)) ??
    missing(written, pathOf(name), scope)
  )
}

/** Finds a file as remark-extend does: in a package, or else in `root`, and never beside the importing file. */
export function* findImported(written: string, search: Search): Task<TextFile | FileError> {
  const {root} = search.scope
  const name = written.replaceAll('\\', '/')
  const path = isAbsolute(name) && isInside(root, normalize(name)) ? normalize(name) : join(root, name)
  const packaged = yield* inPackage(name, root, search)
  if (packaged && !(packaged instanceof FileError)) return packaged
  // A folder of the site may share its name with a package that is installed above it.
  return (yield* findAt(path, search)) ?? packaged ?? missing(written, path, search.scope)
}

/** Reads the file at an absolute path. The page is not read again, as it may differ from the disk or not be on it. */
export function* findAt(path: string, {context, loader, scope}: Search): Task<TextFile | undefined> {
  const {top} = context
  if (path === top.path) return top
  const found = context.once(
    `files\0${loader.usesDisk}\0${scope.root}`,
    () => new Map<string, TextFile | undefined>()
  )
  if (!found.has(path)) found.set(path, yield* loader.find(path, scope))
  return found.get(path)
}

/** Finds a file in a package. If the package may not be read, the result is the error that says so. */
function* inPackage(path: string, start: string, search: Search): Task<TextFile | FileError | undefined> {
  const {loader, scope} = search
  const {name, subpath = ''} = splitPackagePath(path) ?? {}
  if (!name) return undefined
  for (const home of packageFolders(name, start)) {
    const {real, exists} = loader.usesDisk ? locate(home) : {real: home, exists: loader.permits(home, scope)}
    if (!exists) continue
    if (!loader.permits(real, scope)) {
      const reason = `Cannot read ${quote(path)}, as the package ${quote(name)} is outside \`root\` (\`${scope.root}\`), expected its name in the option \`allowPackages\``
      return new FileError(reason, {ruleId: 'file-outside-root', path: join(home, subpath)})
    }
    const manifest = yield* findAt(join(home, 'package.json'), search)
    for (const candidate of [...exported(manifest, subpath), subpath].filter(Boolean)) {
      const file = yield* findAt(join(home, candidate), search)
      if (file) return file
    }
  }
  return undefined
}

/** Few packages export their Markdown, so a path that `exports` lacks is still tried as it is. */
function exported(manifest: TextFile | undefined, subpath: string): string[] {
  try {
    return (manifest && exportsOf(JSON.parse(manifest.text), subpath ? `./${subpath}` : '.')) || []
  } catch {
    return []
  }
}

function missing(written: string, path: string, {cwd}: PageScope): FileError {
  const tried = nameOf(path, cwd)
  const where = normalize(written) === tried ? '' : ` (looked for ${quote(tried)})`
  const hint = /^[a-z][a-z\d+.-]+:\/\//i.test(written) ? ', expected a path: nothing is fetched' : where
  return new FileError(`Cannot find the file ${quote(written)}${hint}`, {ruleId: 'file-missing', path})
}
