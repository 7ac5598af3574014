import {existsSync, readFileSync} from 'node:fs'
import path from 'node:path'
import {locate} from '../../lib/files/paths.js'
import {namesakeOf, overlayNames} from '../../lib/overlay/index.js'
import {UsageError} from '../exit.js'
import {isFolder} from '../find-pages.js'
import {isPo} from './files.js'
import {findLocales, isLanguage} from './locales.js'
import {find, sourcePagesIn} from './source-folder.js'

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

/** Whether the inputs are folders. They must exist, and be of one kind. */
export function checkInputs(base: string, others: readonly string[]): boolean {
  const missing = [base, ...others].find((input) => !existsSync(input))
  if (missing !== undefined) throw new UsageError(`Cannot find \`${missing}\``)
  const odd = others.find((input) => isFolder(input) !== isFolder(base))
  if (odd !== undefined)
    throw new UsageError(`Expected \`${base}\` and \`${odd}\` both to be files, or both folders`)
  return isFolder(base)
}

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
    !/\.pot?$/i.test(overlay) || /X-Quilt-|^#: .*\.(?:mdx?|markdown)\b/m.test(readFileSync(overlay, 'latin1'))
  )
}

export const hasPage = (base: string, stem: string): boolean =>
  ['md', 'mdx', 'markdown', 'MD'].some((extension) => existsSync(below(base, `${stem}.${extension}`)))

const overlayPattern = '**/*.{po,overlay.json,overlay.md}'

/** The overlays in a folder whose page is gone. A page that is only excluded is not gone. */
export function goneIn(base: string, folder: string): {name: string; overlay: string}[] {
  return find(folder, overlayPattern).flatMap((file) => {
    const [stem, overlay] = [file.replace(/\.(?:po|overlay\.\w+)$/i, ''), path.join(folder, file)]
    return hasPage(base, stem) || !isOfPage(overlay) ? [] : {name: `${stem}.md`, overlay}
  })
}

/** The languages of a folder of overlays with `[locale]` in its path. */
export function overlayLocales(pattern: string): string[] {
  const isNewLanguage = (folder: string): boolean =>
    isLanguage(path.basename(folder)) && find(folder, '**/*').length === 0
  const holdsOverlays = (folder: string): boolean =>
    find(folder, overlayPattern).some((file) => isOfPage(path.join(folder, file)))
  const locales = findLocales(
    pattern,
    (folder) => isFolder(folder) && (holdsOverlays(folder) || isNewLanguage(folder))
  )
  if (locales.length === 0) throw new UsageError(`Cannot find any language at \`${pattern}\``)
  return locales
}

export function requireFolder(input: string): void {
  if (!isFolder(input))
    throw new UsageError(
      existsSync(input) ? `Expected \`${input}\` to be a folder` : `Cannot find \`${input}\``
    )
}

export function findEntries(
  base: string,
  overlays: readonly string[],
  out?: string,
  exclude?: readonly string[]
): Entry[] {
  if (!checkInputs(base, overlays))
    return [{page: base, name: path.basename(base), overlays: [...overlays], isGone: false}]
  const entries = sourcePagesIn(base, [...overlays, out], exclude).map((name) => ({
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
  for (const {name, overlay} of overlays.flatMap((folder) => goneIn(base, folder))) {
    // After a sync, the PO file of a page that is gone holds only its header and obsolete entries.
    const isMemory =
      isPo(overlay) && (readFileSync(overlay, 'latin1').match(/^[ \t]*msgid\b/gm)?.length ?? 0) < 2
    if (!isMemory) entries.push({page: path.join(base, name), name, overlays: [overlay], isGone: true})
  }
  if (entries.length === 0) throw new UsageError(`Cannot find any page in \`${base}\``)
  return entries
}

/** Every file that the entries name. */
export const filesOf = (entries: readonly Entry[]): string[] =>
  entries.flatMap(({page, overlays}) => [page, ...overlays])
