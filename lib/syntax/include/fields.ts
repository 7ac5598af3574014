import {decodeString} from 'micromark-util-decode-string'
import {importTools} from '#import-tools'

/** What is written after the name of an include. */
export interface Fields {
  label: string
  attributes: Record<string, string>
  /** The names of the attributes whose values stand between curly quotes. */
  curlyQuoted: string[]
}

/** A label is a path and not Markdown, so `./a_b_.md` holds no emphasis. */
const label = /^\[((?:\\.|[^\\[\]]|\[[^[\]]*\])*)\]/
const letter = String.raw`[^\s\p{P}\p{S}]|[\u{10000}-\u{10FFFF}]`
const shortcut = /([#.])([^\t "#'.<=>`}]+)(?=[\t #.}])/.source
const value = /(?:"([^"]*)"|'([^']*)'|([^\t "'<=>`}]+))(?=[\t }])/.source
/**
 * This accepts exactly what remark-directive does, which a test checks. It decides which lines are includes, and so how
 * a stored overlay cuts a page.
 */
const attribute = new RegExp(
  `[\\t ]*(?:${shortcut}|((?:${letter}|[-_])(?:${letter}|[-.:_])*)(?:[\\t ]*=[\\t ]*${value})?)`,
  'uy'
)
const inCurlyQuotes = /^[“”„‘’‚«»](.*)[“”‘’«»]$/s
const longestInclude = 100_000

/** Reads an include of either form, such as `::include[./a.md]{shift=1}`. It gives nothing for a malformed one. */
export function fieldsOf(written: string): Fields | undefined {
  if (written.length > longestInclude) return undefined
  const text = written.replace(/^::?include/, '')
  const [head = '', path = ''] = label.exec(text) ?? []
  const isWindowsPath = !path.includes('/') && /^\.{1,2}\\|\\[\p{L}\p{N}]/u.test(path)
  const fields: Fields = {label: isWindowsPath ? path : decodeString(path), attributes: {}, curlyQuoted: []}
  const rest = withPlainSpaces(text.slice(head.length)).replaceAll('\0', '\uFFFD')
  if (!rest) return fields
  if (!rest.startsWith('{')) return undefined

  let done = 1
  for (;;) {
    attribute.lastIndex = done
    const [match, sign, short, long, double, single, unquoted = ''] = attribute.exec(rest) ?? []
    if (!match) return /^[\t ]*\}$/.test(rest.slice(done)) ? fields : undefined
    done += match.length
    const name = long ?? (sign === '#' ? 'id' : 'class')
    const curly = inCurlyQuotes.exec(unquoted)?.[1]
    if (curly !== undefined) fields.curlyQuoted.push(name)
    const before = name === 'class' && fields.attributes.class ? `${fields.attributes.class} ` : ''
    fields.attributes[name] = before + decoded(short ?? double ?? single ?? curly ?? unquoted)
  }
}

/** A non-breaking space between attributes counts as a space. */
function withPlainSpaces(attributes: string): string {
  return attributes.replace(/"[^"]*"|'[^']*'|\u00A0/g, (match) => (match === '\u00A0' ? ' ' : match))
}

function decoded(text: string): string {
  return text.includes('&') ? importTools.entities().parseEntities(text, {attribute: true}) : text
}

/** Gives the end of a message about a malformed include, if curly quotes are the likely cause. */
export function curlyQuoteHint(written: string): string {
  return /=\s*[“”„‘’‚«»]/.test(written) ? ', and straight quotes (`"`) in place of the curly ones' : ''
}
