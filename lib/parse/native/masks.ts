import type {Yaml} from 'mdast'
import type {Position} from 'unist'
import {type FoundMarker, MarkerReader} from '../../markers/reader.js'
import {type Hit, stepToMarkers} from '../../markers/walker/walk-lines.js'
import {endOfLine, type Line, nextLine, prefixOf} from '../../text/lines.js'
import {type Features, hasMath} from './features.js'

/**
 * A marker that starts a line, and what the native parser sees in its place.
 *
 * Like a marker, an empty heading interrupts a paragraph, ends a table or a list, and is never continued. So each line
 * of a marker becomes `#` and spaces, which keeps every offset. Only a blank line can end an HTML block, so a marker
 * directly below one becomes spaces alone. A mask that does not come back as expected shows that the line walker and
 * the parser disagree about the page, which is then left to remark.
 */
export interface Mask extends FoundMarker {
  start: number
  end: number
  position: Position
  /** The lines that are not blank. */
  lines: Line[]
  isBlank: boolean
}

/** A marker or a near miss that no mask hides, as it is in the middle of a line. It may turn out to be in code. */
export interface TextSite {
  offset: number
  isMarker: boolean
}

export interface Markers {
  reader: MarkerReader
  masks: Mask[]
  inText: TextSite[]
}

/** Gives nothing if a marker stands where no mask behaves as it does. */
export function findMarkers(
  reader: MarkerReader,
  features: Features,
  matter: Yaml | undefined
): Markers | undefined {
  const masks: Mask[] = []
  const options = {
    gfm: features.has('gfm'),
    math: hasMath(features),
    directives: features.has('directive'),
    frontMatterLines: matter?.position?.end.line
  }
  for (const hit of stepToMarkers(reader, options)) {
    const mask = maskOf(hit, reader.source)
    // A marker of several lines may run past the end of a `:::` container.
    if (!mask || (options.directives && /\n\s*:::/.test(hit.marker.text))) return undefined
    masks.push(mask)
  }
  const from = masks[0]?.start === 0 ? 0 : (matter?.position?.end.offset ?? 0)
  return {reader, masks, inText: sitesInText(reader, masks, from)}
}

function maskOf({marker, grammar, line, container, endsHtml}: Hit, source: string): Mask | undefined {
  const lines = [line]
  const prefix = marker.below ? prefixOf(source, line) : ''
  let last = line
  for (let below = marker.below ?? 0; below > 0; below--) {
    const next = nextLine(source, last, prefix, line.indent)
    // A blank line would make a list loose, and a line that leaves its container would end it.
    if (!next || (container !== undefined && next.offset === next.end)) return undefined
    if (next.offset < next.end) lines.push(next)
    last = next
  }
  const end = grammar.inline ? line.offset + marker.text.length : last.end
  const isAlone =
    container === undefined ? /^[\t ]*$/.test(source.slice(end, last.end)) : end === last.end && !endsHtml
  if (!isAlone) return undefined
  const position = {
    start: {line: line.number, column: line.offset - line.start + 1, offset: line.offset},
    end: {line: last.number, column: end - last.start + 1, offset: end}
  }
  return {marker, grammar, start: line.offset, end, position, lines, isBlank: endsHtml === true}
}

/** Asks fresh matchers, so that nothing is recorded about a site that turns out to be in code. */
function sitesInText({source, matchers, vetoed}: MarkerReader, masks: Mask[], from: number): TextSite[] {
  const inline = matchers.filter(({grammar}) => grammar.inline)
  const trial = new MarkerReader(source, inline, vetoed)
  const sites: TextSite[] = []
  for (const character of new Set(inline.flatMap(({matcher}) => [...matcher.starts]))) {
    let [index, end] = [0, -1]
    for (
      let offset = source.indexOf(character, from);
      offset >= 0;
      offset = source.indexOf(character, offset + 1)
    ) {
      while (index < masks.length && (masks[index] as Mask).end <= offset) index++
      if (index < masks.length && (masks[index] as Mask).start <= offset) continue
      if (end < offset) end = endOfLine(source, offset)
      const found = trial.match({number: 1, start: offset, offset, end, indent: 0}, undefined, true)
      if (found || trial.problems.pop()) sites.push({offset, isMarker: found !== undefined})
    }
  }
  return sites.sort((left, right) => left.offset - right.offset)
}

/** The text with its masks, and with spaces up to `blankUpTo`, where its front matter ends. */
export function maskText(source: string, masks: readonly Mask[], blankUpTo: number): string {
  let masked = source.slice(0, blankUpTo).replace(/[^\r\n]+/g, (line) => ' '.repeat(line.length))
  for (const {lines, isBlank} of masks) {
    for (const {offset, end} of lines)
      masked += source.slice(masked.length, offset) + (isBlank ? '' : '#').padEnd(end - offset)
  }
  return masked + source.slice(masked.length)
}
