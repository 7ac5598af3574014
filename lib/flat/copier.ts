import {lineEnding, withoutPrefix, withPrefix} from '../text/prefix.js'
import type {ParsedText, Span} from './spelling.js'

export type Stretch = Pick<Span, 'source' | 'start' | 'end' | 'prefix'>

/** The text of a stretch as it would be outside all containers, with LF line ends. */
export function plainText({source, start, end, prefix}: Stretch): string {
  return withoutPrefix(source.text.slice(start, end), prefix)
}

/** Fits text to its place on one page: the prefix of the containers there, and the page's line ends. */
export class Copier {
  readonly eol: string
  readonly #page: ParsedText | undefined

  constructor(page: ParsedText | undefined) {
    this.#page = page
    this.eol = /\r\n?|\n/.exec(page?.text ?? '')?.[0] ?? '\n'
  }

  /** Text that stays under the same prefix keeps it as written. With `leadsOn`, more follows on its last line. */
  copy(stretch: Stretch, prefix: string, leadsOn = false): string {
    if (stretch.prefix !== prefix) return this.place(plainText(stretch), prefix, leadsOn)
    const text = stretch.source.text.slice(stretch.start, stretch.end)
    return stretch.source === this.#page ? text : text.replace(lineEnding, this.eol)
  }

  /** Takes the indent of its first line off a block that is placed under `prefix`, unless that indent makes it code. */
  dedent(block: string, prefix: string): string {
    const [indent] = /^ {1,3}(?![\t ])/.exec(block) ?? []
    return indent ? this.place(withoutPrefix(block.slice(indent.length), prefix + indent), prefix) : block
  }

  /** Takes text that has no prefix. */
  place(text: string, prefix: string, leadsOn = false): string {
    const plain = text.replace(lineEnding, '\n')
    const placed = withPrefix(plain, prefix, this.eol)
    return leadsOn && plain.endsWith('\n') ? placed + prefix.slice(prefix.trimEnd().length) : placed
  }
}
