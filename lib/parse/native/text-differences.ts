import type {Features} from './features.js'

/** Control characters, a byte order mark, and a line that ends with CR alone. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what is looked for.
const control = /[\0-\x08\v\f\x0E-\x1F\x7F-\x9F\uFEFF]|\r(?!\n)/
/** Most pages have nothing outside these ranges, which one pass shows. */
const unusual = /[^\t\n -~\xA0-\uD7FF\uE000-\uFEFE\uFF00-\uFFFF]/
/** Half of a surrogate pair cannot be passed on, and remark takes an emoji beside an emphasis marker for a letter. */
const astral =
  /\p{Cs}|[^\0-\uFFFF][*_~]+[^\s*_~]|[^\s*_~][*_~]+[^\0-\uFFFF]|[^\0-\uFFFF][*_~]{2}(?<!\*\*|__|~~)|(?!\*\*|__|~~)[*_~]{2}[^\0-\uFFFF]/u
/** A tab that the space after a quote's `>` takes a part of. */
const tabInQuote = /> *\t(?<=^[\t *+\d.)>-]{0,80}|[\t *+\d.)>-]{80})/m
/** remark lets the name of a directive hold an emoji, a tab or an invisible character. */
const directiveName = /:[\w-]*[\t\u00AD\u200B-\u200F\u2060\uD800-\uDFFF]/

/** Whether the text has something on which the parsers may differ, wherever in the tree it would stand. */
export function differsInText(text: string, features: Features): boolean {
  return (
    (unusual.test(text) && (control.test(text) || (/[\uD800-\uDFFF]/.test(text) && astral.test(text)))) ||
    (text.includes('\t') && tabInQuote.test(text)) ||
    (features.has('directive') && directiveName.test(text))
  )
}
