import {htmlBlockNames, htmlRawNames} from 'micromark-util-html-tag-name'
import {HtmlContext} from '../html-context.js'

const attribute = /[\t ]+[a-z_:][\w.:-]*(?:[\t ]*=[\t ]*(?:[^\s"'=<>`]+|'[^']*'|"[^"]*"))?/iy

/** How each kind of CommonMark's HTML block starts and ends. A blank line ends those without an end. */
const kinds: [start: RegExp, end?: RegExp][] = [
  [
    new RegExp(`^<(?:${htmlRawNames.join('|')})(?:[\\t >]|$)`, 'i'),
    new RegExp(`</(?:${htmlRawNames.join('|')})>`, 'i')
  ],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [/^<![a-z]/i, />/],
  [new RegExp(`^</?(?:${htmlBlockNames.join('|')})(?:[\\t >]|/>|$)`, 'i')]
]

/** An HTML block that is being read line by line. */
export class HtmlBlock {
  readonly #context = new HtmlContext()
  readonly #end: RegExp | undefined

  private constructor(end?: RegExp) {
    this.#end = end
  }

  static start(line: string, interrupts: boolean): HtmlBlock | undefined {
    const kind = kinds.find(([start]) => start.test(line))
    if (kind) return new HtmlBlock(kind[1])
    return !interrupts && isOneTag(line) ? new HtmlBlock() : undefined
  }

  /** Whether a marker on the next line would be only text. */
  get isText(): boolean {
    return this.#context.isText
  }

  /** Takes in a line, and tells whether the block goes on. */
  feed(source: string, start: number, end: number): boolean {
    for (let offset = start; offset < end; offset++) this.#context.feed(source, offset)
    return this.#end ? !this.#end.test(source.slice(start, end)) : start < end
  }
}

function isOneTag(line: string): boolean {
  let offset = /^<[a-z][a-z\d-]*/i.exec(line)?.[0].length
  if (offset === undefined) return /^<\/[a-z][a-z\d-]*[\t ]*>[\t ]*$/i.test(line)
  for (attribute.lastIndex = offset; attribute.test(line); ) offset = attribute.lastIndex
  return /^[\t ]*\/?>[\t ]*$/.test(line.slice(offset))
}
