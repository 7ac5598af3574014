import {existsSync, readdirSync} from 'node:fs'
import path from 'node:path'
import {isLanguageCode} from '../../lib/text/language.js'
import {UsageError} from '../exit.js'

/** In a folder's path, this stands for each language. */
export const localeMark = '[locale]'

export const hasLocale = (folder: string | undefined): folder is string =>
  folder?.includes(localeMark) === true && !existsSync(folder)

export const forLocale = (folder: string, locale: string): string =>
  hasLocale(folder) ? folder.replaceAll(localeMark, () => locale) : folder

const languageTag = /^([a-z]{2,3})(?:[-_@][a-z\d]{2,8})*$/i

/** Whether a name is the code of a language, such as `fr`, `pt-BR` or `zh_Hans`. */
export function isLanguage(name: string): boolean {
  const code = languageTag.exec(name)?.[1]
  return code !== undefined && isLanguageCode(code)
}

/** The codes of a `--lang` flag, which may be repeated or hold commas. */
export function readLanguages(flags: readonly string[] = []): string[] {
  const codes = [...new Set(flags.flatMap((flag) => flag.split(',')))]
  const wrong = codes.find((code) => !languageTag.test(code))
  if (wrong !== undefined)
    throw new UsageError(
      `Unexpected \`${wrong}\` for \`--lang\`, expected a code such as \`fr\` or \`pt-BR\``
    )
  return codes
}

/** The languages that have a folder at this path. `accepts` tells such a folder from others that lie beside it. */
export function findLocales(pattern: string, accepts: (folder: string) => boolean): string[] {
  const at = pattern.indexOf(localeMark)
  const parent = path.dirname(`${pattern.slice(0, at)}x`)
  const before = path.basename(`${pattern.slice(0, at)}x`).slice(0, -1)
  const after = pattern.slice(at + localeMark.length).split(/[/\\]/)[0] ?? ''
  return (existsSync(parent) ? readdirSync(parent) : [])
    .filter((name) => name.startsWith(before) && name.endsWith(after))
    .map((name) => name.slice(before.length, name.length - after.length))
    .filter((locale) => {
      const folder = forLocale(pattern, locale)
      return languageTag.test(locale) && existsSync(folder) && accepts(folder)
    })
    .sort()
}

/** Several languages must not share a folder that is written to. */
export function requireLocale(locales: readonly string[], folders: Record<string, string | undefined>): void {
  for (const [name, folder] of Object.entries(folders)) {
    if (locales.length > 1 && folder !== undefined && !hasLocale(folder))
      throw new UsageError(`Expected \`${localeMark}\` in ${name}, as there are ${locales.length} languages`)
  }
}
