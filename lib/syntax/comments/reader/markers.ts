import type {Nodes, Root} from 'mdast'
import remarkParse from 'remark-parse'
import {unified} from 'unified'
import {type Item, isMarker, lift} from '../../../markers/lift.js'
import {crossedProblem, offsetOf, pair, pairKeyOf} from '../../../markers/pair.js'
import {type MarkerNode, MarkerReader} from '../../../markers/reader.js'
import {error, lineAndColumn, type Problem, refuse} from '../../../messages/problem.js'
import {quote} from '../../../messages/wording.js'
import {markerFromMarkdown, markerSyntax} from '../../../parse/construct.js'
import {htmlSyntax} from '../../../parse/html-construct.js'
import type {Features} from '../../../parse/native/features.js'
import {parseNatively} from '../../../parse/native/parse-natively.js'
import {descendants} from '../../../tree/walk.js'
import {commentGrammar} from '../grammar.js'

export interface Marked {
  root: Root
  /** The top level of the document, with the markers that bound blocks among it. */
  items: Item[]
  ends: Map<MarkerNode, MarkerNode>
}

/** Putting a marker back as HTML can uncover others. Each pass costs a parse, so they are few. */
const mostPasses = 4

const commonMark = unified().use(remarkParse)
const noFeatures: Features = new Set()

export function parseCommonMark(text: string): Root {
  return parseNatively(text, noFeatures) ?? commonMark.parse(text)
}

/** Parses CommonMark and the markers. Those that do not count are the HTML that they would be without us. */
export function readMarkers(source: string): Marked {
  let vetoed: MarkerNode[] = []
  let result = attempt(source, new Set())
  for (let pass = 1; result.idle.length > 0 && pass < mostPasses; pass++) {
    vetoed = vetoed.concat(result.idle)
    result = attempt(source, new Set(vetoed.map(offsetOf)))
  }
  const {root, items, ends, crossed, unclosed, idle} = result
  const [crossing] = crossed
  if (crossing) refuse(crossedProblem(crossing))
  const [start] = unclosed
  if (start) refuse(unclosedProblem(start, vetoed))
  for (const node of idle) {
    Object.assign(node, {type: 'html'})
    for (const key of ['marker', 'grammar']) Reflect.deleteProperty(node, key)
  }
  return {root, items, ends}
}

function unclosedProblem(start: MarkerNode, idle: MarkerNode[]): Problem {
  const ends = idle.filter((node) => node.marker.role === 'close' && offsetOf(node) > offsetOf(start))
  const own = ends.find((node) => pairKeyOf(node) === pairKeyOf(start))
  const end = own ?? ends[0]
  const found = end && `${quote(end.value)} at ${lineAndColumn(end.position)}`
  const hint = own ? `, but ${found} is inside a paragraph, list or quote` : `, but found ${found}`
  const reason = `Unexpected ${quote(start.value)} that is never closed, expected ${quote(`end-${pairKeyOf(start)}`)}`
  return error('marker-unclosed', found ? reason + hint : reason, start.position)
}

function parseWithMarkers(source: string, vetoed: ReadonlySet<number>): {root: Root; reader: MarkerReader} {
  const matcher = commentGrammar.open({source, mdx: false, frontMatter: false})
  const createReader = () =>
    new MarkerReader(source, matcher ? [{grammar: commentGrammar, matcher}] : [], vetoed)
  let reader = createReader()
  if (!matcher) return {root: parseCommonMark(source), reader}
  const root = parseNatively(source, noFeatures, reader)
  if (root) return {root, reader}
  reader = createReader()
  const processor = commonMark()
    .data('micromarkExtensions', [htmlSyntax(reader), markerSyntax(reader)])
    .data('fromMarkdownExtensions', [markerFromMarkdown(reader)])
  return {root: processor.parse(source), reader}
}

function attempt(source: string, vetoed: ReadonlySet<number>) {
  const {root, reader} = parseWithMarkers(source, vetoed)
  // Text that follows a marker on its line is still in the HTML node that the marker would start.
  const items = root.children.flatMap((node, index) =>
    root.children[index - 1]?.position?.end.line === node.position?.start.line ? lift(node, source) : node
  )
  const pairing = pair(items.filter(isMarker))
  const inner = reader.foundAny
    ? descendants(items.filter((item): item is Nodes & Item => !isMarker(item)))
    : []
  return {
    ...pairing,
    root,
    items,
    unclosed: pairing.alone.filter(({marker}) => marker.role === 'open'),
    idle: [
      ...pairing.alone.filter(({marker}) => marker.role === 'close'),
      ...(inner as Item[]).filter(isMarker)
    ]
  }
}
