import {relative, resolve} from 'pathe'
import {glob, versionOf} from '#platform'
import type {PageScope} from '../../files/options.js'
import {pageExtensions} from '../../files/paths.js'
import type {Problem} from '../../messages/problem.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'

const overlayExtensions = ['.po', '.overlay.json', '.overlay.md'] as const

/** `guide/a.md` has `guide/a.po`, `guide/a.overlay.json` and `guide/a.overlay.md`, which stack in this order. */
export const overlayNames = (page: string): string[] =>
  overlayExtensions.map((extension) => page.replace(/\.[^./\\]+$/, '') + extension)

export const isOverlayPath = (path: string): boolean =>
  overlayExtensions.some((extension) => path.toLowerCase().endsWith(extension))

/** Another page that would get the same overlays, as `index.mdx` beside `index.md`. */
export function namesakeOf(page: string): string | undefined {
  const [, stem = page, own = ''] = /^(.*)(\.[^./\\]+)$/.exec(page) ?? []
  return pageExtensions
    .filter((extension) => extension !== own.toLowerCase())
    .map((extension) => stem + extension)
    .find((other) => versionOf(other) !== undefined)
}

/** The folders that are known to fit their root. Hosts make a processor for each page, so this is not per plugin. */
const fitting = new Set<string>()

/**
 * Warns if a folder holds overlays but none of them belongs to a page below `root`, which would silently build
 * the source language. `page` is the path from `root` of a page that has no overlay there.
 */
export function misplacedFolder(
  folder: string,
  given: string,
  page: string,
  {root, cwd}: PageScope
): Problem | undefined {
  const key = `${root}\0${folder}`
  if (fitting.has(key)) return undefined
  const exists = (base: string, name: string): boolean => versionOf(resolve(base, name)) !== undefined
  const patterns = overlayExtensions.map((extension) => `**/*${extension}`)
  const overlays = glob(patterns, folder, ['**/node_modules/**']).map((path) => relative(folder, path))
  const fits = (overlay: string): boolean => {
    const stem = overlay.slice(
      0,
      -(overlayExtensions.find((extension) => overlay.endsWith(extension))?.length ?? 0)
    )
    return pageExtensions.some((extension) => exists(root, stem + extension))
  }
  if (overlays.length === 0 || overlays.some(fits)) return void fitting.add(key)

  const steps = page.split('/')
  const depth = steps.findIndex((_, index) =>
    overlayNames(steps.slice(index).join('/')).some((name) => exists(folder, name))
  )
  // A page that is not on the disk says nothing about the other pages.
  if (depth < 0 && !exists(root, page)) return undefined
  const advice =
    depth < 0
      ? 'expected `root` to be the folder that it mirrors'
      : `did you mean \`root: '${relative(cwd, resolve(root, ...steps.slice(0, depth)))}'\`?`
  return warning(
    'overlay-directory',
    `Unexpected overlay directory ${quote(given)} whose overlays fit no page below \`root\`, ${advice}`
  )
}
