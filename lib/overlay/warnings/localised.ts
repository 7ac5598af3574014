import {isLanguageCode} from '../../text/language.js'

/** `ja`, `pt-BR`, `zh_Hans`. */
const languageTag = /^([a-z]{2})(?:[-_](?:[a-z]{2}|[a-z]{4}|\d{3}))?$/i
/** Stands before a language in a path. */
const languageFolder = /^(?:lang|i18n|intl|locales?)$/
/** Countries that sites name in place of their language. */
const countries = new Set(['cn', 'jp', 'ua'])

function isLanguage(part: string): boolean {
  const code = languageTag.exec(part)?.[1]
  return code !== undefined && (countries.has(code.toLowerCase()) || isLanguageCode(code))
}

/** An address as the languages that it names, and the rest. */
function readAddress(url: string): {language: string; site: string; page: string} {
  const [, host = '', path = '', query = ''] =
    /^(?:(?:https?:)?\/\/([^/?#]*))?([^?#]*)\??([^#]*)/.exec(url) ?? []
  const named: string[] = []
  const isKept = (part: string): boolean => !isLanguage(part) || !named.push(part.toLowerCase())
  const site = host.split('.').filter((label, index, all) => {
    const isSubdomain = index === 0 && all.length > 2
    return !isSubdomain || (label !== 'www' && isKept(label))
  })
  const folders = path
    .split('/')
    .filter((part, index, all) => !(languageFolder.test(part) && isLanguage(all[index + 1] ?? '')))
    .filter(isKept)
  const fields = query.split('&').filter((field) => isKept(/^(?:hl|lang|locale)=(.*)/.exec(field)?.[1] ?? ''))
  const page = `${folders.join('/').replace(/\/$/, '')}?${fields.join('&')}`
  return {language: named.join(), site: site.join('.'), page}
}

/**
 * Whether `now` is the address `was` in another language. Its anchor may be translated, and so may a Wikipedia
 * title. Any other change could as well be a slip, such as an address that was translated with the prose.
 */
export function isLocalised(was: string, now: string): boolean {
  const [before, after] = [readAddress(was), readAddress(now)]
  if (before.site !== after.site || before.language === after.language) return false
  return before.page === after.page || after.site === 'wikipedia.org'
}
