import type {Nodes, Parents, Root, RootContent, Yaml} from 'mdast'
import type {Position} from 'unist'
import {type FoundMarker, type MarkerNode, MarkerReader} from '../../markers/reader.js'
import {type Hit, stepToMarkers} from '../../markers/walker/walk-lines.js'
import {endOfLine, type Line, nextLine, prefixOf} from '../../text/lines.js'
import {endOf, startOf} from '../../tree/positions.js'
import {type Features, hasMath} from './features.js'

/**
 * A marker that starts a line, and what the native parser sees in its place.
 *
 * Like a marker, an empty heading interrupts a paragraph, ends a table or a list, and is never continued. So each line
 * of a marker becomes `#` and spaces, which keeps every offset. Only a blank line can end an HTML block, so a marker
 * directly below one becomes spaces alone. A mask that does not come back as expected shows that the line walker and
 * the parser disagree about the page, which is then left to remark.
 */
interface Mask extends FoundMarker {
  start: number
  end: number
  position: Position
  /** The lines that are not blank. */
  lines: Line[]
  isBlank: boolean
}

export interface Markers {
  reader: MarkerReader
  masks: Mask[]
  /** The offsets of what may be a marker, or a near miss, in the middle of a line. */
  inText: number[]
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
  if (end < last.end || (endsHtml && container !== undefined)) return undefined
  const position = {
    start: {line: line.number, column: line.offset - line.start + 1, offset: line.offset},
    end: {line: last.number, column: end - last.start + 1, offset: end}
  }
  return {marker, grammar, start: line.offset, end, position, lines, isBlank: endsHtml === true}
}

/** Asks fresh matchers, so that nothing is recorded about a site that turns out to be in code. */
function sitesInText({source, matchers, vetoed}: MarkerReader, masks: Mask[], from: number): number[] {
  const inline = matchers.filter(({grammar}) => grammar.inline)
  const trial = new MarkerReader(source, inline, vetoed)
  const sites: number[] = []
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
      if (found || trial.problems.pop()) sites.push(offset)
    }
  }
  return sites.sort((left, right) => left - right)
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

const literalTypes: ReadonlySet<string> = new Set(['code', 'inlineCode', 'math', 'inlineMath'])
const textParents: ReadonlySet<string> = new Set(['paragraph', 'heading', 'tableCell'])

/** Swaps the masks for marker nodes, as the micromark construct makes them. Says whether all came back as expected. */
export function unmask(tree: Root, {reader, masks, inText}: Markers): boolean {
  let [nextMask, nextSite] = [0, 0]
  const nodeOf = ({marker, grammar}: FoundMarker, position: Position | undefined): RootContent =>
    ({type: 'quiltMarker', value: marker.text, marker, grammar, position}) satisfies MarkerNode as never

  /** Sites in text count only where the parser has made a node of HTML of exactly the marker. */
  function readSites(node: RootContent, isInText: boolean): RootContent | undefined {
    const isSite = inText[nextSite] === startOf(node)
    if (literalTypes.has(node.type)) {
      while ((inText[nextSite] as number) >= startOf(node) && (inText[nextSite] as number) < endOf(node))
        nextSite++
    } else if (node.type === 'html' && isSite && isInText) {
      const {line, column, offset = 0} = (node.position as Position).start
      const site = {
        number: line,
        start: offset - column + 1,
        offset,
        end: endOfLine(reader.source, offset),
        indent: 0
      }
      const found = reader.match(site, undefined, true)
      // A marker cuts its line short, so one tag before it would be a block of HTML.
      const isAfterTag = reader.source.slice(site.start, offset).trimEnd().endsWith('>')
      if (found && (found.marker.text !== node.value || isAfterTag)) return undefined
      nextSite++
      reader.foundInText ||= found !== undefined
      if (found) return nodeOf(found, node.position)
    }
    return node
  }

  function visit(parent: Parents, isInText: boolean): boolean {
    const children: RootContent[] = []
    for (let index = 0; index < parent.children.length; index++) {
      const node = parent.children[index] as RootContent
      const mask = masks[nextMask]
      if (mask && !mask.isBlank && startOf(node) === mask.start && node.type === 'heading') {
        const own: Nodes[] = parent.children.slice(index, index + mask.lines.length)
        if (
          !mask.lines.every(
            ({offset}, line) => own[line]?.type === 'heading' && startOf(own[line]) === offset
          )
        )
          return false
        index += own.length - 1
        children.push(nodeOf(mask, mask.position))
        nextMask++
        continue
      }
      const end = endOf(node)
      const holdsMore = (mask !== undefined && mask.start < end) || (inText[nextSite] as number) < end
      const read = holdsMore ? readSites(node, isInText) : node
      if (!read || (holdsMore && 'children' in node && !visit(node, isInText || textParents.has(node.type))))
        return false
      children.push(read)
      const below = masks[nextMask]
      if (
        below?.isBlank &&
        parent === tree &&
        node.type === 'html' &&
        node.position?.end.line === below.position.start.line - 1
      ) {
        children.push(nodeOf(below, below.position))
        nextMask++
      }
    }
    parent.children = children as never
    return true
  }

  return (
    masks.length + inText.length === 0 ||
    (visit(tree, false) && nextMask === masks.length && nextSite === inText.length)
  )
}
