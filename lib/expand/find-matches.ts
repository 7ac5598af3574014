import {basename, resolve} from 'pathe'
import {glob} from '#platform'
import {FileError} from '../files/file-error.js'
import type {PageScope} from '../files/options.js'
import {isInside, locate, nameOf, spellings} from '../files/paths.js'
import {quote, reasonOf} from '../messages/wording.js'

export interface Matches {
  /** The absolute paths of the matching files, in no particular order. */
  files: string[]
  /** The folders that were listed or looked for. A new file can match only if one of these changes. */
  folders: string[]
  /** The reason for each folder that could not be listed. */
  faults: FileError[]
}

/** Searches the disk for `patterns`, which start at `start`. It lists no folder that `permits` refuses. */
export function findMatches(
  patterns: readonly string[],
  start: string,
  scope: PageScope,
  permits: (real: string) => boolean
): Matches {
  const folders: string[] = []
  const faults: FileError[] = []
  const entersPackages = patterns.some((pattern) => pattern.includes('node_modules'))
  const files = glob(patterns.map(withSlashes).flatMap(spellings), start, [], (written, read) => {
    const path = resolve(written)
    if (!entersPackages && basename(path) === 'node_modules') return []
    const cannotList = `Cannot search the folder ${quote(nameOf(path, scope.cwd))}`
    if (!permits(locate(path).real)) {
      const reason = `${cannotList}, which is or leads outside \`root\` (\`${scope.root}\`)`
      faults.push(new FileError(reason, {ruleId: 'file-outside-root', path}))
      return []
    }
    folders.push(path)
    try {
      return read()
    } catch (cause) {
      const {code} = cause as {code?: string}
      if (code !== 'ENOENT' && code !== 'ENOTDIR')
        faults.push(
          new FileError(`${cannotList}: ${reasonOf(cause)}`, {ruleId: 'file-unreadable', path, cause})
        )
      return []
    }
  })
  // A search that starts with `../` also lists the folders on its way, and a bundler would watch all that is in those.
  const bases = patterns
    .filter((pattern) => !pattern.startsWith('!'))
    .map((pattern) => baseOf(pattern, start))
  const searched = folders.filter((path) =>
    bases.some((base) => isInside(base.normalize(), path.normalize()))
  )
  const absent = bases.filter((base) => !locate(base).exists && permits(locate(base).real))
  const found = files.map((path) => resolve(start, path))
  return {files: [...new Set(found)], folders: [...new Set([...searched, ...absent])], faults}
}

/** The folder before a pattern's first wildcard. */
function baseOf(pattern: string, start: string): string {
  const fixed = withSlashes(pattern).replace(/[*?{[(\\].*/s, '')
  return resolve(start, fixed.slice(0, fixed.lastIndexOf('/') + 1))
}

/** In a glob a backslash is an escape, but a pattern without any slash was written on Windows. */
export function withSlashes(pattern: string): string {
  return pattern.includes('/') ? pattern : pattern.replaceAll('\\', '/')
}

/** Sorts paths folder by folder, with numbers by their value: `2.md`, `2/a.md`, `2.1.md`, `10.md`. */
export function inNaturalOrder(paths: readonly string[]): string[] {
  // The locale is fixed, so that every machine builds the same page.
  const {compare} = new Intl.Collator('en', {numeric: true})
  const keyed = paths.map((path) => ({path, names: path.replace(/\.[^./]*$/, '').split('/')}))
  keyed.sort((left, right) => {
    for (const [index, name] of left.names.entries()) {
      const order = compare(name, right.names[index] ?? '')
      if (order !== 0) return order
    }
    return left.names.length - right.names.length || (left.path < right.path ? -1 : 1)
  })
  return keyed.map(({path}) => path)
}
