import type {Html, Parents, Root, RootContent} from 'mdast'
import type {Position} from 'unist'
import type {FoundMarker, MarkerNode} from '../../markers/reader.js'
import {endOfLine} from '../../text/lines.js'
import {endOf, startOf} from '../../tree/positions.js'
import type {Markers, Mask} from './masks.js'

const literalTypes: ReadonlySet<string> = new Set(['code', 'inlineCode', 'math', 'inlineMath'])
const textParents: ReadonlySet<string> = new Set(['paragraph', 'heading', 'tableCell'])

/**
 * Swaps the masks for marker nodes, as the micromark construct makes them, and says whether all came back as expected.
 *
 * The tree is walked in the order of the text, beside the lists of masks and of sites in text. An entry is taken off
 * its list when the expected node is at its place. One that is never taken blocks its list, which shows at the end.
 */
export function unmask(tree: Root, {reader, masks, inText}: Markers): boolean {
  let [nextMask, nextSite] = [0, 0]
  // A long line can hold thousands of sites, so its end is looked up once.
  let lineEnd = -1
  const siteOffset = (): number => inText[nextSite]?.offset ?? Number.POSITIVE_INFINITY

  function visit(parent: Parents, isInText: boolean): void {
    const nodes: RootContent[] = parent.children
    const result: RootContent[] = []
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index] as RootContent
      const mask = masks[nextMask]
      if (mask && cameBackAsHeadings(mask, nodes, index)) {
        result.push(markerNode(mask, mask.position))
        index += mask.lines.length - 1
        nextMask++
        continue
      }
      if ('children' in node && Math.min(siteOffset(), mask?.start ?? Number.POSITIVE_INFINITY) < endOf(node))
        visit(node, isInText || textParents.has(node.type))
      else if (literalTypes.has(node.type))
        while (siteOffset() >= startOf(node) && siteOffset() < endOf(node)) nextSite++
      result.push(node.type === 'html' && siteOffset() === startOf(node) ? readSite(node, isInText) : node)

      if (
        mask?.isBlank &&
        parent === tree &&
        node.type === 'html' &&
        node.position?.end.line === mask.position.start.line - 1
      ) {
        result.push(markerNode(mask, mask.position))
        nextMask++
      }
    }
    parent.children = result as never
  }

  /** A marker in text counts if the parser has made a node of HTML of exactly that marker. */
  function readSite(node: Html, isInText: boolean): RootContent {
    if (!isInText) {
      // The line walker has reported a near miss at the start of a line.
      if (!inText[nextSite]?.isMarker) nextSite++
      return node
    }
    const {line, column, offset = 0} = (node.position as Position).start
    if (lineEnd < offset) lineEnd = endOfLine(reader.source, offset)
    const site = {
      number: line,
      start: offset - column + 1,
      offset,
      end: lineEnd,
      indent: 0
    }
    const found = reader.match(site, undefined, true)
    // A marker cuts its line short, so a single tag before it would be a block of HTML.
    if (
      found &&
      (found.marker.text !== node.value || reader.source.slice(site.start, offset).trimEnd().endsWith('>'))
    )
      return node
    nextSite++
    reader.foundInText ||= found !== undefined
    return found ? markerNode(found, node.position) : node
  }

  if (masks.length + inText.length > 0) visit(tree, false)
  return nextMask === masks.length && nextSite === inText.length
}

function cameBackAsHeadings({lines, isBlank}: Mask, nodes: readonly RootContent[], first: number): boolean {
  return (
    !isBlank &&
    lines.every(({offset}, index) => {
      const node = nodes[first + index]
      return node?.type === 'heading' && startOf(node) === offset
    })
  )
}

function markerNode({marker, grammar}: FoundMarker, position: Position | undefined): RootContent {
  const node: MarkerNode = {type: 'quiltMarker', value: marker.text, marker, grammar, position}
  return node as never
}
