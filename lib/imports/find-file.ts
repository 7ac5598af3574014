import {dirname, isAbsolute, join, normalize, resolve} from 'pathe'
import {exports as exportsOf} from 'resolve.exports'
import {FileError} from '../files/file-error.js'
import type {Loader, TextFile} from '../files/loader.js'
import type {PageScope} from '../files/options.js'
import {isInside, locate, nameOf} from '../files/paths.js'
import {quote} from '../messages/wording.js'
import type {Task} from '../suite/task.js'
import type {Context} from './importer.js'

export interface Search {
  context: Context
  loader: Loader
  scope: PageScope
}

const packagePath = /^((?:@[^/]+\/)?[^./@][^/:]*)(?:\/(.*))?$/

/** `::include`'s rule: beside the including file, in `root` after a `/`, else in a package. */
export function* findIncluded(written: string, search: Search): Task<TextFile | FileError> {
  const {context, scope} = search
  const name = written.replaceAll('\\', '/')
  const folder = dirname(context.holder.path)
  const pathOf = (name: string): string =>
    name.startsWith('/') ? join(scope.root, name) : resolve(folder, name)
  const unescaped = name.includes('%') ? decoded(name) : name
  return (
    (yield* findAt(pathOf(name), search)) ??
    (unescaped === name ? undefined : yield* findAt(pathOf(unescaped), search)) ??
    (yield* inPackage(name, folder, search)) ??
    missing(written, pathOf(name), scope)
  )
}

/** remark-extend's rule: in a package, else in `root`, and never beside the importing file. */
export function* findImported(written: string, search: Search): Task<TextFile | FileError> {
  const {root} = search.scope
  const name = written.replaceAll('\\', '/')
  const path = isAbsolute(name) && isInside(root, normalize(name)) ? normalize(name) : join(root, name)
  return (
    (yield* inPackage(name, root, search)) ??
    (yield* findAt(path, search)) ??
    missing(written, path, search.scope)
  )
}

/** The page is not read again: it may come from standard input, or differ from the disk. */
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

function* inPackage(name: string, start: string, search: Search): Task<TextFile | undefined> {
  const [, id, subpath = ''] = packagePath.exec(name) ?? []
  if (!id) return undefined
  for (let folder = start, last = ''; folder !== last; last = folder, folder = dirname(folder)) {
    const home = join(folder, 'node_modules', id)
    // A package outside `root` is looked for only to say why it is not read.
    const isThere = search.loader.usesDisk ? locate(home).exists : isInside(search.scope.root, home)
    if (!isThere) continue
    const manifest = yield* findAt(join(home, 'package.json'), search)
    for (const path of [...exported(manifest, subpath), subpath].filter(Boolean)) {
      const file = yield* findAt(join(home, path), search)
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

function decoded(name: string): string {
  try {
    return decodeURIComponent(name)
  } catch {
    return name
  }
}
