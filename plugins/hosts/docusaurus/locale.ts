import {existsSync} from 'node:fs'
import {resolve} from 'pathe'
import {isRecord} from '../../../lib/schemas/json.js'
import type {HostOptions} from '../shared/options.js'
import type {Context} from './api.js'

declare module 'vfile' {
  interface DataMap {
    /** In Docusaurus, the locale that is being built. */
    locale: string
  }
}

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
    return exists || i18n.currentLocale !== i18n.defaultLocale ? [folder] : []
  })
  return {
    ...options,
    overlay: {...overlay, directory: directories.length > 0 ? (directories as string[]) : undefined}
  }
}
