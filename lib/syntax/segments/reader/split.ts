import type {Grammar, Marker} from '../../../markers/grammar.js'
import {placeOf} from '../../../markers/reader.js'
import {markersIn} from '../../../markers/walker/walk-lines.js'
import type {Problem} from '../../../messages/problem.js'
import type {Line} from '../../../text/lines.js'
import {segmentGrammar, segmentIdOf, unclosedSegment} from '../grammar.js'

interface WrittenSegment {
  name: string
  /** Trimmed; absent where no line is between the markers. */
  body: string | undefined
  /** Its opening marker. */
  line: Line
}

const anyMarker: Marker = {
  role: 'toggle',
  key: '',
  text: '',
  node: {type: 'segment', attributes: {}, children: []}
}

/** Finds each marker line by itself. With no tree to build, it needs no node, and a JSON body need not be claimed. */
const markerLines: Grammar = {
  ...segmentGrammar,
  open: ({source}) => (source.includes('±') ? {starts: '±', match: () => anyMarker} : undefined)
}

/** The outermost segments of a clean text, and what to say of the markers outside them that have no partner. */
export function splitSegments(source: string): {segments: WrittenSegment[]; unpaired: Problem[]} {
  const segments: WrittenSegment[] = []
  const unpaired: Problem[] = []
  /** The open marker, and those seen since. Nothing else is kept, which spares the garbage collector. */
  let waiting: {name: string; line: Line}[] = []

  function take(name: string, line: Line): void {
    const [open] = waiting
    if (open?.name !== name) {
      waiting.push({name, line})
      return
    }
    const body = line.start > open.line.end + 1 ? source.slice(open.line.end, line.start).trim() : undefined
    segments.push({name, body, line: open.line})
    waiting = []
  }

  for (const {line} of markersIn(source, [markerLines], {html: false, anyIndent: true})) {
    const name = segmentIdOf(source.slice(line.offset, line.end))
    if (name && source.slice(line.start, line.offset).trim() === '') take(name, line)
  }

  // The first of these was never closed, so the others are not inside it after all.
  const rest = waiting.splice(0)
  const lastOf = new Map(rest.map(({name, line}) => [name, line]))
  for (const {name, line} of rest) {
    if (waiting.length > 0 || lastOf.get(name) !== line) take(name, line)
    else {
      const problem = unclosedSegment(name)
      if (problem) unpaired.push({...problem, place: placeOf(line)})
    }
  }
  return {segments, unpaired}
}
