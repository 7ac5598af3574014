import type {Grammar} from '../../markers/grammar.js'
import {placeOf} from '../../markers/reader.js'
import {segmentGrammar, segmentMarker} from '../../markers/segment.js'
import {type Hit, walkLines} from '../../markers/walk-lines.js'
import type {Place, Problem} from '../../messages/problem.js'
import {keyOf} from '../../regions/pair.js'

export interface WrittenSegment {
  name: string
  /** Untrimmed; absent where no line is between the markers. */
  body: string | undefined
  place: Place
}

/** Every marker line by itself: with no tree to protect, a JSON body need not be claimed whole. */
const markerLines: Grammar = {
  ...segmentGrammar,
  open: ({source}) =>
    source.includes('±') ? {starts: '±', match: (site) => segmentMarker(site.text)} : undefined
}

/** The outermost segments of a clean text, and what to say of the markers outside them that have no partner. */
export function splitSegments(source: string): {segments: WrittenSegment[]; loners: Problem[]} {
  const hits = walkLines(source, [markerLines], {html: false, anyIndent: true}).hits.filter(
    ({line}) => source.slice(line.start, line.offset).trim() === ''
  )
  const partners = new Map<Hit, Hit | undefined>()
  const later = new Map<string, Hit>()
  for (const hit of hits.toReversed()) {
    partners.set(hit, later.get(keyOf(hit)))
    later.set(keyOf(hit), hit)
  }

  const segments: WrittenSegment[] = []
  const loners: Problem[] = []
  let from = 0
  for (const hit of hits) {
    const {marker, line, next} = hit
    if (line.start < from || marker.role !== 'toggle') continue
    const close = partners.get(hit)
    if (close) {
      const body = close.line.start > next ? source.slice(next, close.line.start) : undefined
      segments.push({name: marker.node.id ?? '', body, place: placeOf(line)})
      from = close.next
    } else if (marker.alone) loners.push({...marker.alone, place: placeOf(line)})
  }
  return {segments, loners}
}
