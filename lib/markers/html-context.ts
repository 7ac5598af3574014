const opening = /<(?:(!--|\?|!\[cdata\[)|(code|pre|script|style|textarea)[\s>]|\/?[a-z])/iy
const closers: Readonly<Record<string, string>> = {'!--': '-->', '?': '?>', '![cdata[': ']]>'}

/** Follows raw HTML, to tell where a marker is only text: in a tag, a comment, code or a script. */
export class HtmlContext {
  #closer: string | undefined

  get isText(): boolean {
    return this.#closer !== undefined
  }

  /** Takes in the character at `offset`. Call it for each one in order. */
  feed(source: string, offset: number): void {
    const closer = this.#closer
    if (closer === undefined) {
      if (source[offset] !== '<') return
      opening.lastIndex = offset
      const match = opening.exec(source)
      if (match)
        this.#closer = match[1]
          ? closers[match[1].toLowerCase()]
          : match[2]
            ? `</${match[2].toLowerCase()}>`
            : '>'
    } else if (
      source[offset] === '>' &&
      source.slice(offset - closer.length + 1, offset + 1).toLowerCase() === closer
    ) {
      this.#closer = undefined
    }
  }
}
