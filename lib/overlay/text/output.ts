import {lineEnding, skipPrefix, withPrefix} from '../../text/prefix.js'

/** A stretch of the result, and where it came from. */
export interface Piece {
  start: number
  end: number
  /** The offset in the source: of the same text if `copied`, else of what the text replaces, or -1. */
  from: number
  copied: boolean
  /** The id of the edit in conflict that the text is from. */
  stale?: string | undefined
}

/** A block that goes to another depth has the prefix `from` on its lines, and gets `to`. */
export interface Shift {
  from: string
  to: string
}

/** Builds the result from copies of the source and new text, and remembers which is which. */
export class Output {
  text = ''
  readonly pieces: Piece[] = []
  readonly source: string
  readonly #eol: string

  constructor(source: string) {
    this.source = source
    const endings = source.includes('\r') ? (source.match(lineEnding) ?? []) : []
    const common = (ending: string): boolean =>
      endings.filter((other) => other === ending).length * 2 > endings.length
    this.#eol = ['\r\n', '\r'].find(common) ?? '\n'
  }

  copy(start: number, end: number, shift?: Shift): void {
    let from = start
    if (shift && shift.from !== shift.to) {
      for (const match of this.source.slice(start, end).matchAll(lineEnding)) {
        const line = start + match.index + match[0].length
        const {offset, spare} = skipPrefix(this.source, line, shift.from)
        this.#copy(from, line)
        from = Math.min(offset, end)
        this.add(
          /[\r\n]/.test(this.source.charAt(offset)) ? shift.to.trimEnd() : shift.to + ' '.repeat(spare)
        )
      }
    }
    this.#copy(from, end)
  }

  #copy(start: number, end: number): void {
    if (end <= start) return
    const last = this.pieces.at(-1)
    const at = this.text.length
    this.text += this.source.slice(start, end)
    if (last?.copied && last.from + last.end - last.start === start) last.end = this.text.length
    else this.pieces.push({start: at, end: this.text.length, from: start, copied: true})
  }

  /** `text` has LF line ends and no prefixes. */
  add(text: string, prefix = '', from = -1, stale?: string): void {
    if (!text) return
    const start = this.text.length
    this.text += withPrefix(text, prefix, this.#eol)
    this.pieces.push({start, end: this.text.length, from, copied: false, stale})
  }

  /** Ends the line, and starts the next up to its prefix, or the one after a blank line. */
  newLine(prefix: string, blank = false): void {
    this.add(blank ? `\n${prefix.trimEnd()}\n` : '\n')
  }
}
