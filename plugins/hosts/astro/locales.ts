import {fileURLToPath} from 'node:url'
import {relative, resolve} from 'pathe'
import type {VFile} from 'vfile'
import {isRecord} from '../../../lib/values/json.js'
import type {Options} from '../../quilt.js'
import {forLocale, hasPlaceholder, overlayOptions, placeholder} from '../shared/locales.js'
import type {Config} from './api.js'

/** The locales of a site, by the names that they have in paths, and the overlays that `[locale]` gives each. */
export class Locales {
  names: string[] = []
  /** The name of the default locale. */
  main: string | undefined
  /** Whether the pages of the default locale are in a folder that is named after it. */
  mainHasFolder = false
  /** The options as the site gave them. */
  readonly given: Options
  readonly #root: string
  readonly #sourceFolder: string
  /** The overlay directories that have `[locale]` in them. */
  readonly #patterns: string[]

  constructor(given: Options, config: Config) {
    this.given = given
    this.#root = resolve(fileURLToPath(config.root))
    this.#sourceFolder = resolve(fileURLToPath(config.srcDir))
    this.#patterns = [overlayOptions(given).directory].flat().filter(hasPlaceholder)
  }

  get areUsed(): boolean {
    return this.#patterns.length > 0
  }

  /** The options for the suite. Translations are carried, and a stale block shows its source with a warning. */
  get options(): Options {
    if (!this.areUsed) return this.given
    const overlay = overlayOptions(this.given)
    const directory = [overlay.directory].flat().map((entry) => {
      if (!hasPlaceholder(entry)) return entry
      const options = {...this.given, overlay: {...overlay, directory: entry}}
      return ({data: {locale}}: VFile) =>
        locale && (overlayOptions(forLocale(options, this.#root, locale)).directory as string[] | undefined)
    })
    return {
      ...this.given,
      overlay: {...overlay, directory, carry: overlay.carry ?? true, onConflict: overlay.onConflict ?? 'base'}
    }
  }

  /** Takes the locales from the final config, since Starlight adds them during its own setup. */
  read({i18n}: Config): void {
    const locales = (i18n?.locales ?? []).map((locale) =>
      typeof locale === 'string' ? {path: locale, codes: []} : locale
    )
    this.mainHasFolder = isRecord(i18n?.routing) && i18n.routing.prefixDefaultLocale === true
    this.names = locales.map(({path}) => path)
    this.main = locales.find(({path, codes}) => [path, ...codes].includes(i18n?.defaultLocale ?? ''))?.path
  }

  /** A page is in the language of the first folder in its path that is named after a locale. */
  localeOf(path: string | undefined): string | undefined {
    const folders =
      path && this.names.length > 0 ? relative(this.#sourceFolder, path).split('/').slice(0, -1) : []
    return folders.find((name) => this.names.includes(name)) ?? this.main
  }

  /** The absolute paths at which the overlay folders of a locale are looked for. */
  foldersOf(locale: string | undefined): string[] {
    if (!locale) return []
    const bases = new Set([
      this.#root,
      resolve(this.#root, overlayOptions(this.given).root ?? this.given.root ?? '.')
    ])
    return this.#patterns.flatMap((pattern) =>
      [...bases].map((base) => resolve(base, pattern.replaceAll(placeholder, locale)))
    )
  }

  /** Says what is wrong if translations would not show, or would show in every language. */
  problem(hasStarlight: boolean, hasLoader: boolean): string | undefined {
    const fixed = [overlayOptions(this.given).directory].flat().find((entry) => typeof entry === 'string')
    if (this.areUsed && this.names.length === 0)
      return 'Unexpected `[locale]` in the overlay directory of a site without locales, expected `locales` in the options of Starlight, or `i18n` in the config'
    if (!hasStarlight || this.names.length < 2) return undefined
    if (this.areUsed && !hasLoader)
      return 'Cannot make the pages of other locales, expected `loader: quiltLoader(docsLoader())` in the content config, with `quiltLoader` from `remark-quilt/starlight`'
    if (!this.areUsed && fixed)
      return `Unexpected overlay directory \`${fixed}\`, which changes the pages of every locale, expected \`[locale]\` in it, as in \`i18n/[locale]\`. To use one folder for all locales, give it as a function`
    return undefined
  }
}
