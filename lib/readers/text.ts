import {withoutBom} from '../files/decode.js'
import {quote} from '../messages/wording.js'

/** Where the YAML of front matter starts. */
export const firstKey = {line: 2, column: 1}

export function requireText(value: unknown, reader: string): asserts value is string {
  if (typeof value === 'string') return
  const found = value instanceof Uint8Array ? 'bytes' : quote(value)
  throw new TypeError(`Unexpected ${found} as the text for \`${reader}\`, expected a string`)
}

/** Without a byte order mark, and with LF line ends. */
export function cleanText(raw: string): string {
  return withoutBom(raw).replace(/\r\n?/g, '\n')
}

/** What follows the first line of a clean text up to a `---` line, and what follows that. */
export function splitAtFence(text: string): {yaml: string; body: string} | undefined {
  const start = text.indexOf('\n')
  const fence = /\n---[^\S\n]*(?:\n|$)/.exec(text)
  return fence
    ? {yaml: text.slice(start + 1, fence.index), body: text.slice(fence.index + fence[0].length)}
    : undefined
}

/** The end of a clean text, under as many blank lines as keep its line numbers true. */
export function inPlace(body: string, text: string): string {
  return text.slice(0, text.length - body.length).replace(/[^\n]+/g, '') + body
}
