import type {Grammar, Marker} from '../../markers/grammar.js'
import {placeOf} from '../../markers/reader.js'
import {nameOf, segmentGrammar, unclosedSegment} from '../../markers/segment.js'
import type {Line} from '../../markers/source-lines.js'
import {markersIn} from '../../markers/walk-lines.js'
import type {Problem} from '../../messages/problem.js'

interface WrittenSegment {
  name: string
  /** Untrimmed; absent where no line is between the markers. */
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
export function splitSegments(source: string): {segments: WrittenSegment[]; loners: Problem[]} {
  const lines: Line[] = []
  for (const {line} of markersIn(source, [markerLines], {html: false, anyIndent: true})) {
    if (source.slice(line.start, line.offset).trim() === '') lines.push(line)
  }
  const names = lines.map(({offset, end}) => nameOf(source.slice(offset, end)))
  const segments: WrittenSegment[] = []
  const loners: Problem[] = []
  // Most partners are neighbours. The others are looked up, so that a search for one that is absent costs nothing.
  let lastOf: Map<string, number> | undefined

  for (let index = 0; index < lines.length; index++) {
    const [line, name] = [lines[index] as Line, names[index]]
    if (!name) continue
    if (names[index + 1] !== name) {
      lastOf ??= new Map(names.map((other, place) => [other, place]))
      if (lastOf.get(name) === index) {
        const problem = unclosedSegment(name)
        if (problem) loners.push({...problem, place: placeOf(line)})
        continue
      }
    }
    index = names.indexOf(name, index + 1)
    const {start} = lines[index] as Line
    segments.push({name, body: start > line.end + 1 ? source.slice(line.end, start) : undefined, line})
  }
  return {segments, loners}
}
