import type {Features} from './features.js'

/** Control characters, and the symbols that are too new for Sätteri's tables of Unicode. */
const rare = String.raw`\0-\x08\v\f\x0E-\x1F\x7F-\x9F\u1B4E\u1B4F\u1B7F\u20C1\u2427-\u2429\u2B96\u31E4\u31E5\uFBC3-\uFBD2\uFD90\uFD91\uFDC8-\uFDCE`
/** Also a line that ends with CR alone, and a byte order mark, unless it is where joining two files leaves one. */
const misread = new RegExp(String.raw`[${rare}]|\r(?!\n)|\uFEFF(?!(?<=\n\uFEFF)[#A-Z-])`)
/** Most pages have none of these, which one pass shows. */
const unusual = new RegExp(String.raw`[${rare}\r\uFEFF\uD800-\uDFFF]`)
/** Half of a surrogate pair cannot be passed on, and remark takes an emoji beside an emphasis marker for a letter. */
const astral =
  /\p{Cs}|[^\0-\uFFFF][*_~]+[^\s*_~]|[^\s*_~][*_~]+[^\0-\uFFFF]|[^\0-\uFFFF][*_~]{2}(?<!\*\*|__|~~)|(?!\*\*|__|~~)[*_~]{2}[^\0-\uFFFF]/u
/** A tab that the space after a quote's `>` takes a part of. */
const tabInQuote = /> *\t(?<=^[\t *+\d.)>-]{0,80}|[\t *+\d.)>-]{80})/m
/** remark lets the name of a directive hold an emoji, a tab or an invisible character, and follow an escaped colon. */
const directiveName = /:[\w-]*[\t\u00AD\u200B-\u200F\u2060\uD800-\uDFFF]|\\::/

/** Whether the text has something on which the parsers may differ, wherever in the tree it would stand. */
export function differsInText(text: string, features: Features): boolean {
  return (
    (unusual.test(text) && (misread.test(text) || (/[\uD800-\uDFFF]/.test(text) && astral.test(text)))) ||
    (text.includes('\t') && tabInQuote.test(text)) ||
    (features.has('directive') && directiveName.test(text))
  )
}
