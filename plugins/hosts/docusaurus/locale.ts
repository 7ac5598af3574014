import {existsSync} from 'node:fs'
import {resolve} from 'pathe'
import {isRecord} from '../../../lib/values/json.js'
import type {HostOptions} from '../shared/options.js'
import type {Context} from './api.js'

const placeholder = '[locale]'

/** Fills `[locale]` into the overlay directories. The default locale needs none. */
export function forLocale(options: HostOptions, {siteDir, i18n}: Context): HostOptions {
  const {overlay} = options
  if (!isRecord(overlay) || !overlay.directory) return options
  const root = typeof overlay.root === 'string' ? overlay.root : (options.root ?? '.')
  const directories = [overlay.directory].flat().flatMap((entry: unknown) => {
    if (typeof entry !== 'string' || !entry.includes(placeholder)) return [entry]
    const folder = entry.replaceAll(placeholder, i18n.currentLocale)
    const exists = ['.', root].some((base) => existsSync(resolve(siteDir, base, folder)))
    if (!exists && i18n.currentLocale !== i18n.defaultLocale)
      console.warn(
        `[remark-quilt] Cannot find the overlay directory \`${folder}\`, so this locale has no overlays from it`
      )
    return exists ? [folder] : []
  })
  return {
    ...options,
    overlay: {...overlay, directory: directories.length > 0 ? (directories as string[]) : undefined}
  }
}
