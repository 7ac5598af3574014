import {existsSync} from 'node:fs'
import {resolve} from 'pathe'
import {isRecord} from '../../../lib/values/json.js'
import type {Options} from '../../quilt.js'

declare module 'vfile' {
  interface DataMap {
    /** In Docusaurus and Starlight, the locale that the page is built for. */
    locale: string
  }
}

export const placeholder = '[locale]'

type OverlayOptions = Exclude<Options['overlay'], boolean | null | undefined>

export function overlayOptions({overlay}: Options): OverlayOptions {
  return isRecord(overlay) ? overlay : {}
}

export function hasPlaceholder(entry: unknown): entry is `${string}[locale]${string}` {
  return typeof entry === 'string' && entry.includes(placeholder)
}

/** The absolute paths of the folder that overlays mirror, and of the overlay folders that are named by text and exist. */
export function overlayFolders(options: Options, siteFolder: string): {root: string; folders: string[]} {
  const {root: given = options.root, directory} = overlayOptions(options)
  const root = resolve(siteFolder, given ?? '.')
  const folders = [directory].flat().flatMap((entry) => {
    if (typeof entry !== 'string') return []
    return [siteFolder, root].map((base) => resolve(base, entry)).find((path) => existsSync(path)) ?? []
  })
  return {root, folders}
}

/** Fills a locale into the overlay directories. One that does not exist is left out, and given to `onMissing`. */
export function forLocale<Given extends Options>(
  options: Given,
  siteFolder: string,
  locale: string,
  onMissing?: (directory: string) => void
): Given {
  const overlay = overlayOptions(options)
  if (!overlay.directory) return options
  const directories = [overlay.directory].flat().flatMap((entry) => {
    if (!hasPlaceholder(entry)) return [entry]
    const directory = entry.replaceAll(placeholder, locale)
    if (overlayFolders({...options, overlay: {...overlay, directory}}, siteFolder).folders.length > 0)
      return [directory]
    onMissing?.(directory)
    return []
  })
  return {...options, overlay: {...overlay, directory: directories.length > 0 ? directories : undefined}}
}

export function missingLocaleFolder(directory: string): string {
  return `Cannot find the overlay directory \`${directory}\`, so this locale has no overlays from it`
}
