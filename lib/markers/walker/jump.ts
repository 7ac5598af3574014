import type {Line} from '../../text/lines.js'
import type {FoundMarker, MarkerReader} from '../reader.js'
import {Blocks} from './blocks.js'

export interface Hit extends FoundMarker {
  /** The marker's first line. */
  line: Line
  /** Offsets: of the end of the marker's last line, and of the line after that, or the end of the text. */
  end: number
  next: number
  /** The offset where the innermost quote or list item around the marker starts. */
  container: number | undefined
  /** The marker cuts short an HTML block. */
  endsHtml?: true | undefined
}

const opening = /~|`+(?!`)[^`\n]*(?:\n|$)/y

/**
 * Finds markers that start with `prefix` in column 1, in a text with LF line ends where HTML hides none.
 * Only a fence can hide such a line, and each marker ends all that was open above it. So the lines in between
 * are looked at only where they hold three backticks or tildes.
 */
export function* jumpToMarkers(reader: MarkerReader, prefix: string): Generator<Hit> {
  const {source} = reader
  const find = (text: string, from: number): number => {
    const offset = source.indexOf(text, from)
    return offset < 0 ? source.length : offset
  }
  let blocks: Blocks | undefined
  let scanned = 0
  let [backticks, tildes] = [-1, -1]

  function isFenced(start: number): boolean {
    for (;;) {
      if (backticks < scanned) backticks = find('```', scanned)
      if (tildes < scanned) tildes = find('~~~', scanned)
      const run = Math.min(backticks, tildes)
      const inFence = blocks?.inFence === true && blocks.container === undefined
      if (run > start) return inFence
      const runLine = source.lastIndexOf('\n', run) + 1
      blocks ??= new Blocks({html: false})
      // What is above matters only for a fence that may be in a list item or quote.
      opening.lastIndex = runLine
      if (inFence || (run === runLine && opening.test(source))) scanned = runLine
      while (scanned <= runLine) {
        const end = find('\n', scanned)
        if (blocks.enter(source, scanned, end)) blocks.pass()
        scanned = end + 1
      }
    }
  }

  const first = prefix.charCodeAt(0)
  for (let start = 0, number = 1; start < source.length; number++) {
    let end = find('\n', start)
    if (source.charCodeAt(start) === first && source.startsWith(prefix, start) && !isFenced(start)) {
      const line = {number, start, offset: start, end, indent: 0}
      const found = reader.match(line, undefined, false)
      if (found) {
        const {marker, grammar} = found
        for (let below = marker.below ?? 0; below > 0; below--, number++) end = find('\n', end + 1)
        scanned = Math.min(end + 1, source.length)
        blocks = undefined
        yield {marker, grammar, line, end, next: scanned, container: undefined}
      }
    }
    start = end + 1
  }
}
