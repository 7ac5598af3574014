/** A line of the source, seen from inside the quotes and list items around it. */
export interface Line {
  number: number
  /** Offsets: of the line, of its text after prefix and indent, and of its line ending. */
  start: number
  offset: number
  end: number
  /** Columns of white space between the containers' prefix and `offset`. */
  indent: number
}

const lineEnding = /[\n\r]/g
const tabSize = 4

export function endOfLine(source: string, from: number): number {
  lineEnding.lastIndex = from
  return lineEnding.exec(source)?.index ?? source.length
}

/** What a later line must start with to be in the same containers: `>` for a quote, spaces for the rest. */
export function prefixOf(source: string, line: Line): string {
  const written = source.slice(line.start, line.offset).replace(/\[\^[^\]]*\]:[\t ]*/g, '    ')
  let expanded = ''
  for (const character of written) {
    if (character === '\t') expanded += ' '.repeat(tabSize - (expanded.length % tabSize))
    else expanded += character === '>' ? '>' : ' '
  }
  return expanded.slice(0, Math.max(0, expanded.length - line.indent))
}

/** The line after `line`, less `prefix` and up to `mostIndent` more columns; nothing if it leaves the containers. */
export function nextLine(source: string, line: Line, prefix: string, mostIndent: number): Line | undefined {
  if (line.end >= source.length) return undefined
  const start = line.end + (source.startsWith('\r\n', line.end) ? 2 : 1)
  const end = endOfLine(source, start)
  let offset = start
  let column = 0
  while (offset < end && column < prefix.length + mostIndent) {
    // Each line of a quote may indent its `>` by up to three spaces.
    if (prefix[column] === '>')
      offset += /^ {1,3}(?=>)/.exec(source.slice(offset, offset + 4))?.[0].length ?? 0
    const character = source[offset]
    if (prefix[column] === '>' ? character !== '>' : character !== ' ' && character !== '\t') break
    column += character === '\t' ? tabSize - (column % tabSize) : 1
    offset++
  }
  // A blank line stays in a list item, and the space after the last `>` is optional.
  const needed = offset === end || prefix.endsWith('> ') ? prefix.trimEnd().length : prefix.length
  if (column < needed) return undefined
  return {number: line.number + 1, start, offset, end, indent: Math.max(0, column - prefix.length)}
}

/** How many lines the front matter has, with its fences; none unless it is closed. */
export function frontMatterLines(source: string): number {
  const close = /^---[\t ]*[\r\n]/.test(source) ? /[\r\n]---[\t ]*(?:[\r\n]|$)/.exec(source) : undefined
  return close ? source.slice(0, close.index + 1).split(/\r\n?|\n/).length : 0
}
