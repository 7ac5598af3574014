import {basename, dirname, join, normalize, relative} from 'pathe'
import {realPathOf} from '#platform'

/** By segment, so `/site-old` is not in `/site`. Both paths are absolute and normalized. */
export function isInside(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`)
}

/** A path as messages show it. */
export function nameOf(path: string, cwd: string | undefined): string {
  return (cwd && relative(cwd, path)) || path
}

/** Accents may be composed in a document and decomposed on disk, or the other way round. */
export function spellings(name: string): string[] {
  return [...new Set([name, name.normalize('NFC'), name.normalize('NFD')])]
}

export interface Location {
  /** As the disk spells it. */
  path: string
  /** With links resolved, as far as the path exists. */
  real: string
  exists: boolean
}

export function locate(path: string): Location {
  const missing: string[] = []
  let known = path
  let real = realPathOf(known)
  while (real === undefined && dirname(known) !== known && missing.length < 256) {
    missing.push(basename(known))
    known = dirname(known)
    real = realPathOf(known)
  }
  if (real === undefined) return {path, real: path, exists: false}

  for (let name = missing.pop(); name !== undefined; name = missing.pop()) {
    const next: string | undefined = spellings(name)
      .map((spelling) => join(known, spelling))
      .find((candidate) => realPathOf(candidate) !== undefined)
    if (!next) return {path, real: join(real, name, ...missing.reverse()), exists: false}
    known = next
    real = realPathOf(next) ?? next
  }
  return {path: known, real: normalize(real), exists: true}
}

export const pageExtensions = ['.md', '.mdx', '.markdown']

export function isPagePath(path: string): boolean {
  return pageExtensions.some((extension) => path.toLowerCase().endsWith(extension))
}
