import type {Feature, Features} from './features.js'

/** Text on which the parsers may differ wherever it stands, and the feature that this takes. */
const differences: readonly (readonly [pattern: RegExp, feature?: Feature])[] = [
  // Control characters, a byte order mark, and a line that ends with CR alone.
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what is looked for.
  [/[\0-\x08\v\f\x0E-\x1F\x7F-\x9F\uFEFF]|\r(?!\n)/],
  // A tab that the space after a quote's `>` takes a part of.
  [/> *\t(?<=^[\t *+\d.)>-]{0,80}|[\t *+\d.)>-]{80})/m],
  // A task's box with nothing after it on its line.
  [/\s\[[\sxX]\][\t ]*$|\[\r?\n[\t >]*\]/m, 'gfm'],
  // A directive whose name may hold an emoji, a tab or an invisible character.
  [/:[\w-]*[\t\u00AD\u200B-\u200F\u2060\uD800-\uDFFF]/, 'directive'],
  // A table's delimiter row that is a list item too.
  [/\n[\t >]*-[\t ][\t :-]*\|[\t |:-]*$/m, 'gfm']
]

const surrogate = /[\uD800-\uDFFF]/
/** Half of a pair cannot be passed on. remark takes an emoji beside an emphasis marker for a letter. */
const surrogateDifference =
  /\p{Cs}|[^\0-\uFFFF][*_~]+[^\s*_~]|[^\s*_~][*_~]+[^\0-\uFFFF]|[^\0-\uFFFF][*_~]{2}(?<!\*\*|__|~~)|(?!\*\*|__|~~)[*_~]{2}[^\0-\uFFFF]/u

export function differsInText(text: string, features: Features): boolean {
  return (
    differences.some(([pattern, feature]) => (!feature || features.has(feature)) && pattern.test(text)) ||
    (surrogate.test(text) && surrogateDifference.test(text))
  )
}
