import {existsSync} from 'node:fs'
import path from 'node:path'
import {globSync} from 'tinyglobby'
import {groupBy} from '../../lib/values/group.js'
import {UsageError} from '../exit.js'
import {isInside} from '../find-pages.js'
import {identityOf, realPathOf} from '../output/identity.js'
import {findLocales, forLocale, hasLocale, isLanguage} from './locales.js'

/** In a folder of copies, this one holds what each copy was made from. Hosts pass over it, as its name has a dot. */
export const recordFolder = '.remark-quilt'

export const stemOf = (name: string): string => name.replace(/\.[^./\\]+$/, '')

export const find = (cwd: string, pattern: string, ignore: readonly string[] = []): string[] =>
  globSync(pattern, {cwd, ignore: ['**/node_modules/**', ...ignore], caseSensitiveMatch: false}).sort()

/**
 * Pages and partials, by their names below the folder. `apart` are other folders of the command, which may lie inside.
 * `exclude` are globs or folders, below this folder or from the current one.
 */
export function pagesIn(
  folder: string,
  apart: readonly (string | undefined)[] = [],
  exclude: readonly string[] = []
): string[] {
  const real = realPathOf(folder)
  const inner = apart.flatMap((other) =>
    other && path.relative(real, realPathOf(other)) && isInside(real, realPathOf(other))
      ? realPathOf(other)
      : []
  )
  const globs = exclude
    .flatMap((glob) => [glob, ...(isInside(folder, glob) ? [path.relative(folder, glob)] : [])])
    .map((glob) => glob.replaceAll(path.sep, '/').replace(/^\.\/|\/$/g, ''))
    .flatMap((glob) => (glob ? [glob, `${glob}/**`] : []))
  return find(folder, '**/*.{md,mdx,markdown}', globs).filter(
    (name) => !/\.overlay\.md$/i.test(name) && !inner.some((other) => isInside(other, path.join(real, name)))
  )
}

/** The same without the folders of copies that lie inside: those with records, and languages that mirror the rest. */
export function sourcePagesIn(
  base: string,
  apart: readonly (string | undefined)[],
  exclude?: readonly string[]
): string[] {
  const languages = apart
    .filter(hasLocale)
    .flatMap((pattern) => mirrorsAt(pattern, base).map((locale) => forLocale(pattern, locale)))
  const names = pagesIn(base, [...apart, ...languages], exclude)
  const stems = new Set(names.map(stemOf))
  const inFolders = names.flatMap((name) =>
    Array.from(name.matchAll(/\//g), ({index}) => ({
      folder: name.slice(0, index),
      rest: name.slice(index + 1)
    }))
  )
  const copies = [...groupBy(inFolders, ({folder}) => folder)].flatMap(([folder, pages]) => {
    const mirrored = pages.filter(({rest}) => stems.has(stemOf(rest))).length
    const isMirror = isLanguage(path.basename(folder)) && mirrored > 1 && mirrored * 2 > pages.length
    return isMirror || existsSync(path.join(base, folder, recordFolder)) ? `${folder}/` : []
  })
  return names.filter((name) => !copies.some((folder) => name.startsWith(folder)))
}

/** The languages of a folder of copies with `[locale]` in its path. Most pages of a language mirror the source. */
function mirrorsAt(pattern: string, base: string): string[] {
  const stems = new Set(pagesIn(base).map(stemOf))
  const mirrors = (folder: string): boolean => {
    const pages = identityOf(folder) === identityOf(base) ? [] : pagesIn(folder)
    return pages.filter((name) => stems.has(stemOf(name))).length * 2 > pages.length
  }
  return findLocales(pattern, mirrors).filter(isLanguage)
}

export function copyLocales(pattern: string, base: string): string[] {
  const locales = mirrorsAt(pattern, base)
  if (locales.length === 0) throw new UsageError(`Cannot find any language at \`${pattern}\``)
  return locales
}
