import type {MarkerSite} from '../grammar.js'
import {startsTable} from '../table.js'
import {Cursor, codeIndent, quoteContainer} from './cursor.js'
import {HtmlBlock} from './html.js'

export interface BlockOptions {
  /** `false` takes HTML for prose, so that it hides neither a marker nor a fence. */
  html?: boolean | undefined
  /** A marker counts although it is indented like code. */
  anyIndent?: boolean | undefined
  /** A `---` on the first line opens front matter, and so is no marker. */
  frontMatter?: boolean | undefined
  /** So many lines at the top are front matter, and are passed over unless a marker claims the first. */
  frontMatterLines?: number | undefined
  /** `false` reads neither tables nor footnotes. */
  gfm?: boolean | undefined
  /** Reads `$$` fences, as remark-math does. */
  math?: boolean | undefined
  /** Reads the lines of leaf and container directives, as remark-directive does. */
  directives?: boolean | undefined
}

/** Every line is held against every open container. */
const deepestContainer = 200

/** The characters that can start a block other than a paragraph, by code. */
const special = new Uint8Array(128)
for (const character of '>*+-_=#`~<[|:$0123456789') special[character.charCodeAt(0)] = 1

const directive = /^:{2,}[^\s\p{P}\p{S}][\p{L}\p{N}_-]*(?:\[.*\])?(?:\{.*\})?[\t ]*$/u

/** CommonMark's block structure, with GFM's tables and footnotes, as far as it decides where a marker may stand. */
export class Blocks {
  readonly cursor = new Cursor()
  /** Marker lines that would otherwise open a quote or a list. */
  reserved: readonly string[] = []
  readonly #html: boolean
  readonly #anyIndent: boolean
  readonly #gfm: boolean
  readonly #math: boolean
  readonly #directives: boolean
  /** The sizes of the fences of the open container directives, from the outermost. */
  readonly #colons: number[] = []
  readonly #containers: {width: number; offset: number}[] = []
  /** How many of the containers the current line is in. */
  #depth = 0
  /** The innermost container is a list item with nothing in it yet. */
  #isEmpty = false
  #above: MarkerSite['under']
  #fenceCode = 0
  #fenceSize = 0
  #htmlBlock: HtmlBlock | undefined
  /** The last line of the open paragraph, which may turn out to be the head of a table. */
  #row = {source: '', start: 0, end: 0}

  constructor({
    html = true,
    anyIndent = false,
    gfm = true,
    math = false,
    directives = false
  }: BlockOptions = {}) {
    this.#html = html
    this.#anyIndent = anyIndent
    this.#gfm = gfm
    this.#math = math
    this.#directives = directives
  }

  get under(): MarkerSite['under'] {
    return this.#above === 'paragraph' || this.#depth === this.#containers.length ? this.#above : undefined
  }

  /** The offset where the current line's innermost quote or list item starts. */
  get container(): number | undefined {
    return this.#depth === 0 ? undefined : this.#containers[this.#depth - 1]?.offset
  }

  get inFence(): boolean {
    return this.#fenceSize > 0
  }

  get inHtml(): boolean {
    return this.#htmlBlock !== undefined
  }

  /** Takes in a line. If a marker may stand there, the caller goes on with `claim` or `pass`. */
  enter(source: string, start: number, end: number): boolean {
    const {cursor} = this
    cursor.start(source, start, end)
    if (this.#containers.length > 0) this.#continueContainers()
    if (this.#fenceSize > 0) {
      if (cursor.code === this.#fenceCode && cursor.indent < codeIndent) {
        const size = cursor.run()
        if (size >= this.#fenceSize && cursor.endsAfter(size)) this.#fenceSize = 0
      }
      return false
    }
    if (!this.#htmlBlock && special[cursor.code] === 1) this.#openContainers()
    const isSite =
      !cursor.isBlank && (cursor.indent < codeIndent || this.#anyIndent) && !this.#htmlBlock?.isText
    if (!isSite) this.pass()
    return isSite
  }

  /** The line is a marker. */
  claim(): void {
    this.#htmlBlock = undefined
    this.#begin(undefined)
  }

  /** The line is ordinary Markdown. */
  pass(): void {
    const {cursor} = this
    if (this.#htmlBlock) this.#feedHtml(this.#htmlBlock)
    else if (cursor.isBlank) this.#begin(undefined)
    else if (cursor.indent >= codeIndent) {
      if (this.#above !== 'paragraph') this.#begin(undefined)
    } else if (special[cursor.code] !== 1 || !this.#startsBlock()) {
      if (this.under !== 'paragraph' && this.under !== 'table') this.#begin('paragraph')
      this.#row.source = cursor.source
      this.#row.start = cursor.offset
      this.#row.end = cursor.end
    }
  }

  #continueContainers(): void {
    const containers = this.#containers
    const most = containers.length - Number(this.#isEmpty && this.cursor.isBlank)
    let depth = 0
    while (depth < most && this.cursor.continues(containers[depth]?.width ?? quoteContainer)) depth++
    this.#depth = depth
    this.#isEmpty = false
    if (depth === containers.length) return
    this.#fenceSize = 0
    this.#htmlBlock = undefined
  }

  #openContainers(): void {
    const {cursor} = this
    // In micromark this holds for every container that the line opens, not only for the first.
    const interrupts = this.#continuesParagraph
    while (!cursor.isBlank && cursor.indent < codeIndent && this.#depth < deepestContainer) {
      if (this.reserved.length > 0 && this.reserved.includes(cursor.text.trimEnd())) return
      if (!this.#gfm && cursor.source[cursor.offset] === '[') return
      const {offset} = cursor
      const width = cursor.opens(interrupts)
      if (width === undefined) return
      this.#begin(undefined)
      this.#depth = this.#containers.push({width, offset})
      // A blank line ends an empty list item, but not an empty footnote.
      this.#isEmpty = width !== quoteContainer && cursor.isBlank && cursor.source[offset] !== '['
    }
  }

  get #continuesParagraph(): boolean {
    return this.#above === 'paragraph' && this.#depth === this.#containers.length
  }

  #startsBlock(): boolean {
    const {cursor} = this
    const character = cursor.source[cursor.offset]
    const size = cursor.run()
    if (character === ':' && this.#directives && this.#isDirective(size)) return this.#begin(undefined)
    if (character === '`' || character === '~' || (character === '$' && this.#math)) {
      if (size < (character === '$' ? 2 : 3) || (character !== '~' && cursor.text.includes(character, size)))
        return false
      this.#fenceCode = cursor.code
      this.#fenceSize = size
      return this.#begin(undefined)
    }
    if (character === '#') return /^#{1,6}(?:[\t ]|$)/.test(cursor.text) && this.#begin('heading')
    if (character === '<') {
      const html = this.#html && HtmlBlock.start(cursor.text, this.#continuesParagraph)
      if (!html) return false
      // In micromark, a tag that could not interrupt a paragraph does so on a lazy line, and stays in its containers.
      if (this.#above === 'paragraph' && !HtmlBlock.start(cursor.text, true))
        this.#depth = this.#containers.length
      this.#feedHtml(html)
      return this.#begin(undefined)
    }
    if (this.#continuesParagraph) {
      if ((character === '-' || character === '=') && cursor.endsAfter(size)) return this.#begin('heading')
      if ((character === '-' || character === '|' || character === ':') && this.#startsTable())
        return this.#begin('table')
    }
    return cursor.isRule() && this.#begin(undefined)
  }

  #isDirective(size: number): boolean {
    if (this.cursor.endsAfter(size)) {
      const closed = this.#colons.findIndex((open) => open <= size)
      return closed >= 0 && this.#colons.splice(closed).length > 0
    }
    if (!directive.test(this.cursor.text)) return false
    if (size > 2) this.#colons.push(size)
    return true
  }

  #startsTable(): boolean {
    const {source, start, end} = this.#row
    return this.#gfm && startsTable(source.slice(start, end), this.cursor.text)
  }

  #feedHtml(html: HtmlBlock): void {
    const {source, offset, end} = this.cursor
    this.#htmlBlock = html.feed(source, offset, end) ? html : undefined
  }

  /** A new block ends the containers that its line is not in. */
  #begin(kind: MarkerSite['under']): true {
    if (this.#containers.length > this.#depth) this.#containers.length = this.#depth
    this.#above = kind
    return true
  }
}
