import {createLocator} from './positions.js'

const string = String.raw`"(?:[^"\\\r\n]|\\.)*"`
const comment = String.raw`//[^\r\n]*|/\*[^]*?(?:\*/|$)`
const stringOrComment = new RegExp(`${string}|${comment}`, 'g')
const stringOrLastComma = new RegExp(String.raw`${string}|,(?=\s*[\]}])`, 'g')
const stringOrSlip = new RegExp(
  String.raw`${string}|[\u2018\u2019\u201C-\u201E'\u00A0\u202F]|/[/*]|,(?=\s*[\]}])|<{7} `,
  'g'
)

const slips: [RegExp, string][] = [
  [/[“”„‘’]/, 'a curly quote, where JSON needs `"`'],
  [/'/, 'a single quote, where JSON needs `"`'],
  [/\s/, 'a non-breaking space, where JSON needs a plain one'],
  [/\//, 'a comment, which JSON does not allow'],
  [/,/, 'a comma after the last item'],
  [/</, 'the marker of an unfinished merge']
]

/** Says why `JSON.parse` threw. The engine's own words name neither the line nor a character that looks right. */
export function jsonFault(text: string, thrown: unknown): string {
  const message = (thrown instanceof Error ? thrown.message : String(thrown)).replace(/\s+/g, ' ')
  const lineOf = (offset: number): number => createLocator(text)([offset, offset]).start.line
  const offset = Number(/at position (\d+)/.exec(message)?.[1] ?? Number.NaN)
  for (const {0: found, index} of text.matchAll(stringOrSlip)) {
    // After a fault of another kind, strings can no longer be told from the rest.
    if (index > offset) break
    const slip = found.startsWith('"') ? undefined : slips.find(([pattern]) => found.search(pattern) === 0)
    if (slip) return `Line ${lineOf(index)} has ${slip[1]}`
  }
  return Number.isNaN(offset) ? message : message.replace(/at position.*/, `on line ${lineOf(offset)}`)
}

/** Turns comments, and commas after a last item, into spaces, which keeps every offset. */
export function withoutComments(json: string): string {
  const blank = (found: string): string => (found.startsWith('"') ? found : found.replace(/[^\r\n]/g, ' '))
  return json.replace(stringOrComment, blank).replace(stringOrLastComma, blank)
}

/** `JSON.parse`, with an error that says what is wrong and where. */
export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (thrown) {
    throw new SyntaxError(`Unexpected invalid JSON (${jsonFault(text, thrown)})`, {cause: thrown})
  }
}
