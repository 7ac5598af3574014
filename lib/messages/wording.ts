import {distance} from 'fastest-levenshtein'
import {printable} from './printable.js'

const longestQuote = 80

/** A value from a document as code in a message, cut short so that a huge line cannot flood a report. */
export function quote(value: unknown): string {
  const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? String(value))
  const line = text.slice(0, longestQuote).replace(/\r\n?|\n/g, ' ')
  return `\`${printable(line)}${text.length > longestQuote ? '…' : ''}\``
}

/** `a`, `b`, or `c` */
export function alternatives(values: readonly unknown[], most = 12): string {
  const words = values.slice(0, most).map(quote)
  if (values.length > most) words.push(`${values.length - most} more`)
  return words.length < 3 ? words.join(' or ') : `${words.slice(0, -1).join(', ')}, or ${words.at(-1)}`
}

/** The known name that `found` is most likely a typo of. */
export function nearest(found: string, known: Iterable<string>): string | undefined {
  if (found.length > longestQuote) return undefined
  let best: string | undefined
  let least = Math.max(2, Math.floor(found.length / 3)) + 1
  for (const name of known) {
    if (name === found || Math.abs(name.length - found.length) >= least) continue
    const edits = distance(found.toLowerCase(), name.toLowerCase())
    if (edits < least && edits < Math.max(name.length, found.length)) [best, least] = [name, edits]
  }
  return best
}

/** The end of a reason: a question when there is a likely name, else the choices. */
export function suggest(found: string, known: readonly string[]): string {
  const name = nearest(found, known)
  if (name !== undefined) return `, did you mean ${quote(name)}?`
  return known.length > 0 ? `, expected ${alternatives(known)}` : ''
}

/** The message of an error, or any other thrown value as text. */
export function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown)
}
