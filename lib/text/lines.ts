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
  /** Passes up to `most` columns of white space, and says how many. */
  const skip = (most: number): number => {
    const from = column
    for (; column - from < most && (source[offset] === ' ' || source[offset] === '\t'); offset++)
      column += source[offset] === '\t' ? tabSize - (column % tabSize) : 1
    return column - from
  }

  // Each `>` may be indented otherwise than on the first line.
  let passed = 0
  for (let quote = prefix.indexOf('>'); quote >= 0; quote = prefix.indexOf('>', passed)) {
    skip(quote - passed + tabSize - 1)
    if (source[offset++] !== '>') return undefined
    column++
    passed = quote + 1
  }
  const wanted = prefix.length - passed
  const found = skip(wanted + mostIndent)
  // A blank line stays in a list item, and the space after the last `>` is optional.
  if (found < wanted && offset < end && !prefix.endsWith('> ')) return undefined
  return {number: line.number + 1, start, offset, end, indent: Math.max(0, found - wanted)}
}

export function lineStart(text: string, offset: number): number {
  let at = offset
  while (at > 0 && text[at - 1] !== '\n' && text[at - 1] !== '\r') at--
  return at
}
