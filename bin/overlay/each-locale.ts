import {forLocale, hasLocale, requireLocale} from './locales.js'
import {overlayLocales} from './pages.js'
import {copyLocales} from './source-folder.js'

/** Runs a command once for each language if one of its folders holds `[locale]`, and else just once. */
export async function forEachLocale<Flags extends {out?: string}>(
  {base, folders, holds}: {base: string; folders: string[]; holds: 'overlays' | 'copies'},
  flags: Flags,
  run: (folders: string[], flags: Flags) => Promise<void>
): Promise<void> {
  const pattern = folders.find(hasLocale)
  if (pattern === undefined) return run(folders, flags)
  const locales = holds === 'copies' ? copyLocales(pattern, base) : overlayLocales(pattern)
  requireLocale(locales, {'`--out`': flags.out})
  for (const locale of locales) {
    const own = flags.out === undefined ? flags : {...flags, out: forLocale(flags.out, locale)}
    await run(
      folders.map((folder) => forLocale(folder, locale)),
      own
    )
  }
}
