const tab = 9
const space = 32
const greaterThan = 62
const tabSize = 4

export const codeIndent = 4
/** In a list of containers, where the others are the widths of list items. */
export const quoteContainer = 0

const bullet = /[*+-]|(\d{1,9})[.)]/y
const footnote = /\[\^[^\s[\]]{1,999}\]:/y

/** A place in one line that moves past the prefixes of quotes and list items. */
export class Cursor {
  source = ''
  /** Of the next character that is not white space. */
  offset = 0
  end = 0
  #column = 0
  /** The column where the innermost container's content starts, which may be inside a tab. */
  #base = 0

  get indent(): number {
    return this.#column - this.#base
  }

  get isBlank(): boolean {
    return this.offset >= this.end
  }

  get code(): number {
    return this.source.charCodeAt(this.offset)
  }

  get text(): string {
    return this.source.slice(this.offset, this.end)
  }

  start(source: string, start: number, end: number): void {
    this.source = source
    this.offset = start
    this.end = end
    this.#column = this.#base = 0
    this.#skip(0)
  }

  /** Passes the prefix of an open container, if the line has it. */
  continues(container: number): boolean {
    if (container === quoteContainer) return this.#quote()
    if (!this.isBlank && this.indent < container) return false
    this.#base += container
    return true
  }

  /** Passes the start of a container, and gives it. Not every list can interrupt a paragraph. */
  opens(interrupts: boolean): number | undefined {
    if (this.#quote()) return quoteContainer
    const note = this.code === 91 && this.#read(footnote)
    if (note) {
      this.#skip(note[0].length)
      this.#base = this.#column
      return codeIndent
    }
    const item = this.#read(bullet)
    if (!item) return undefined
    const after = this.offset + item[0].length
    if (after < this.end && !isSpace(this.source.charCodeAt(after))) return undefined
    if (interrupts && ((item[1] ?? '1') !== '1' || /^[\t ]*$/.test(this.source.slice(after, this.end))))
      return undefined
    if (this.isRule()) return undefined

    const outer = this.#base
    const least = this.#column + item[0].length + 1
    this.#skip(item[0].length)
    this.#base = this.isBlank || this.#column - least >= codeIndent ? least : this.#column
    return this.#base - outer
  }

  /** How often the next character stands there in a row. */
  run(): number {
    const {code} = this
    let offset = this.offset
    while (offset < this.end && this.source.charCodeAt(offset) === code) offset++
    return offset - this.offset
  }

  /** Whether nothing but white space follows the next `length` characters. */
  endsAfter(length: number): boolean {
    let offset = this.offset + length
    while (offset < this.end && isSpace(this.source.charCodeAt(offset))) offset++
    return offset >= this.end
  }

  isRule(): boolean {
    const {code} = this
    if (code !== 42 && code !== 45 && code !== 95) return false
    let count = 0
    for (let offset = this.offset; offset < this.end; offset++) {
      const other = this.source.charCodeAt(offset)
      if (other === code) count++
      else if (!isSpace(other)) return false
    }
    return count >= 3
  }

  #quote(): boolean {
    if (this.code !== greaterThan || this.indent >= codeIndent) return false
    this.#base = this.#column + (isSpace(this.source.charCodeAt(this.offset + 1)) ? 2 : 1)
    this.#skip(1)
    return true
  }

  #read(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset
    return pattern.exec(this.source)
  }

  #skip(length: number): void {
    let offset = this.offset + length
    let column = this.#column + length
    for (; offset < this.end; offset++) {
      const code = this.source.charCodeAt(offset)
      if (code === space) column++
      else if (code === tab) column += tabSize - (column % tabSize)
      else break
    }
    this.offset = offset
    this.#column = column
  }
}

function isSpace(code: number): boolean {
  return code === space || code === tab
}
