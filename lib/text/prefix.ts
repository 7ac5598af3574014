import {endOfLine, lineStart} from './lines.js'

/**
 * A prefix is what quotes and list items put before each line of a block, spelled one way: `> ` and spaces.
 * Text without its prefix is the same wherever the block stands.
 */

export const lineEnding = /\r\n?|\n/g

export function hasBlankLine(source: string, start: number, end: number): boolean {
  const first = endOfLine(source, start)
  return endOfLine(source, first + (source.startsWith('\r\n', first) ? 2 : 1)) < end
}

/** The zero-based column of an offset, with tab stops of four. */
export function columnAt(text: string, offset: number): number {
  let column = 0
  for (let at = lineStart(text, offset); at < offset; at++) column += text[at] === '\t' ? 4 - (column % 4) : 1
  return column
}

/** Skips as much of `prefix` as the line at `start` has. `spare` is what is left of a half-used tab. */
export function skipPrefix(text: string, start: number, prefix: string): {offset: number; spare: number} {
  let offset = start
  let column = 0
  let spare = 0
  for (const expected of prefix) {
    if (expected === '>') {
      let at = offset
      while (text[at] === ' ' || text[at] === '\t') at++
      if (text[at] !== '>') break // A lazy line.
      column += at - offset + 1
      offset = at + 1
      spare = 0
    } else if (spare > 0) {
      spare--
    } else if (text[offset] === ' ' || text[offset] === '\t') {
      const width = text[offset++] === ' ' ? 1 : 4 - (column % 4)
      column += width
      spare = width - 1
    }
  }
  return {offset, spare}
}

/** Text that starts inside a line, with LF line ends and `prefix` taken off the later lines. */
export function withoutPrefix(text: string, prefix: string): string {
  if (!prefix) return text.includes('\r') ? text.replace(lineEnding, '\n') : text
  return text
    .split(lineEnding)
    .map((line, index) => {
      if (index === 0) return line
      const {offset, spare} = skipPrefix(line, 0, prefix)
      return ' '.repeat(spare) + line.slice(offset)
    })
    .join('\n')
}

export function withPrefix(text: string, prefix: string, eol = '\n'): string {
  if (!prefix && eol === '\n') return text
  return text
    .split('\n')
    .map((line, index) => (index === 0 ? line : line ? prefix + line : prefix.trimEnd()))
    .join(eol)
}
