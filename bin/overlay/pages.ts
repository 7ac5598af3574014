import {existsSync, readFileSync, statSync} from 'node:fs'
import path from 'node:path'
import {globSync} from 'tinyglobby'
import {locate} from '../../lib/files/paths.js'
import {namesakeOf, overlayNames} from '../../lib/overlay/index.js'
import {UsageError} from '../exit.js'
import {isInside} from '../find-pages.js'
import {realPathOf} from '../output/identity.js'

/** A page and its overlays. */
export interface Entry {
  page: string
  /** Below the base folder. */
  name: string
  /** Those that exist, in the order in which they stack. */
  overlays: string[]
  /** The overlays have outlived their page. */
  isGone: boolean
}

export function isFolder(input: string): boolean {
  return existsSync(input) && statSync(input).isDirectory()
}

/** Whether the inputs are folders. They must exist, and be of one kind. */
export function checkInputs(base: string, others: readonly string[]): boolean {
  const missing = [base, ...others].find((input) => !existsSync(input))
  if (missing !== undefined) throw new UsageError(`Cannot find \`${missing}\``)
  const odd = others.find((input) => isFolder(input) !== isFolder(base))
  if (odd !== undefined)
    throw new UsageError(`Expected \`${base}\` and \`${odd}\` both to be files, or both folders`)
  return isFolder(base)
}

/** Pages and partials, by their names below the folder. `apart` are other folders of the command, which may lie inside. */
export function pagesIn(folder: string, apart: readonly (string | undefined)[] = []): string[] {
  const real = realPathOf(folder)
  const inner = apart.flatMap((other) =>
    other && path.relative(real, realPathOf(other)) && isInside(real, realPathOf(other))
      ? realPathOf(other)
      : []
  )
  return find(folder, '**/*.{md,mdx,markdown}').filter(
    (name) => !/\.overlay\.md$/i.test(name) && !inner.some((other) => isInside(other, path.join(real, name)))
  )
}

const find = (cwd: string, pattern: string): string[] =>
  globSync(pattern, {cwd, ignore: ['**/node_modules/**'], caseSensitiveMatch: false}).sort()

/** A path below a folder, as the disk spells its accents. */
export function below(folder: string, name: string): string {
  const found = locate(path.resolve(folder, name).replaceAll(path.sep, '/'))
  return path.join(folder, found.exists ? path.relative(folder, found.path) : name)
}

export const overlaysIn = (folder: string, name: string): string[] =>
  overlayNames(name).map((overlay) => below(folder, overlay))

/** A folder may also hold the PO files of a site's menus and buttons, which are none of our business. */
export function isOfPage(overlay: string): boolean {
  return (
    !/\.po$/i.test(overlay) || /X-Quilt-|^#: .*\.(?:mdx?|markdown)\b/m.test(readFileSync(overlay, 'latin1'))
  )
}

export function findEntries(base: string, overlays: readonly string[], out?: string): Entry[] {
  if (!checkInputs(base, overlays))
    return [{page: base, name: path.basename(base), overlays: [...overlays], isGone: false}]
  const entries = pagesIn(base, [...overlays, out]).map((name) => ({
    page: path.join(base, name),
    name,
    overlays: overlays.flatMap((folder) => overlaysIn(folder, name).filter((file) => existsSync(file))),
    isGone: false
  }))
  for (const {page, overlays} of entries) {
    const namesake = overlays.length > 0 && namesakeOf(page)
    if (namesake)
      throw new UsageError(
        `Cannot tell whether \`${overlays[0]}\` is for \`${page}\` or \`${namesake}\`, expected one of the pages to be renamed`
      )
  }
  const used = new Set(entries.flatMap((entry) => entry.overlays))
  for (const folder of overlays) {
    for (const file of find(folder, '**/*.{po,overlay.json,overlay.md}')) {
      const name = file.replace(/\.(?:po|overlay\.\w+)$/i, '.md')
      if (!used.has(path.join(folder, file)) && isOfPage(path.join(folder, file)))
        entries.push({page: path.join(base, name), name, overlays: [path.join(folder, file)], isGone: true})
    }
  }
  if (entries.length === 0) throw new UsageError(`Cannot find any page in \`${base}\``)
  return entries
}

/** Every file that the entries name. */
export const filesOf = (entries: readonly Entry[]): string[] =>
  entries.flatMap(({page, overlays}) => [page, ...overlays])
