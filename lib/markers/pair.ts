import type {Point} from 'unist'
import {error, lineAndColumn, type Place} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {MarkerNode, SyntaxProblem} from './reader.js'

export interface MarkerPairs {
  /** Each opening marker of a sound pair, and its end marker. */
  ends: Map<MarkerNode, MarkerNode>
  /** `inner` opens inside `outer` but ends after it. It makes no region. */
  crossed: {inner: MarkerNode; innerEnd: MarkerNode; outer: MarkerNode; outerEnd: MarkerNode}[]
  alone: MarkerNode[]
}

/** Pairs the markers among one node's children, in linear time. */
export function pair(markers: readonly MarkerNode[]): MarkerPairs {
  const ends = new Map<MarkerNode, MarkerNode>()
  const starts = new Map<MarkerNode, MarkerNode>()
  const waiting = new Map<string, MarkerNode[]>()
  const paired = markers.filter(({marker}) => 'key' in marker)

  for (const node of paired) {
    const key = pairKeyOf(node)
    const open = waiting.get(key) ?? []
    waiting.set(key, open)
    const start = node.marker.role === 'open' ? undefined : open.pop()
    if (start) {
      ends.set(start, node)
      starts.set(node, start)
    } else if (node.marker.role !== 'close') open.push(node)
  }

  const alone = paired.filter((node) => !ends.has(node) && !starts.has(node))
  const crossed: MarkerPairs['crossed'] = []
  const stack: MarkerNode[] = []
  for (const node of paired) {
    const outer = starts.get(node)
    if (ends.has(node)) stack.push(node)
    if (!outer || !ends.has(outer)) continue
    for (let inner = stack.pop(); inner && inner !== outer; inner = stack.pop()) {
      crossed.push({inner, innerEnd: ends.get(inner) as MarkerNode, outer, outerEnd: node})
      ends.delete(inner)
    }
  }
  return {ends, crossed, alone}
}

export function pairKeyOf({marker}: MarkerNode): string {
  return 'key' in marker ? marker.key : ''
}

export interface UnpairedMarker {
  node: MarkerNode
  /** The end of the file, list item or quote that it is in. */
  end: Point | undefined
  /** The last marker before it that opened a region. */
  lastOpened: MarkerNode | undefined
}

const at = (node: MarkerNode): string => `${quote(node.value)} at ${lineAndColumn(node.position)}`

function problem(
  ruleId: string,
  node: MarkerNode,
  reason: string,
  other: string,
  place: Place | undefined
): SyntaxProblem {
  return {
    ...error(ruleId, reason, node.position),
    other: place && {reason: other, place},
    grammar: node.grammar
  }
}

export function crossedProblem({
  inner,
  innerEnd,
  outer,
  outerEnd
}: MarkerPairs['crossed'][number]): SyntaxProblem {
  const reason = `Unexpected end of ${at(outer)} while ${at(inner)} is still open, expected ${at(innerEnd)} to come first`
  return problem('marker-crossed', outerEnd, reason, 'The inner region opens here', inner.position)
}

/** Takes all unpaired markers of a file, since two of them are often meant as a pair but are misspelt or on different levels. */
export function unpairedProblems(unpaired: UnpairedMarker[]): SyntaxProblem[] {
  const ordered = unpaired.toSorted((left, right) => offsetOf(left.node) - offsetOf(right.node))
  const unclosed = new Map<string, MarkerNode>()
  const partners = new Map<MarkerNode, MarkerNode>()
  let latest: MarkerNode | undefined
  for (const {node} of ordered) {
    if (node.marker.role === 'open') {
      unclosed.set(pairKeyOf(node), node)
      latest = node
      continue
    }
    const start = unclosed.get(pairKeyOf(node)) ?? latest
    if (start && !partners.has(start)) partners.set(start, node).set(node, start)
  }
  return ordered.map((marker) =>
    (marker.node.marker.role === 'open' ? unclosedProblem : strayProblem)(marker, partners.get(marker.node))
  )
}

function unclosedProblem({node, end}: UnpairedMarker, partner: MarkerNode | undefined): SyntaxProblem {
  const expected = `Unexpected ${quote(node.value)} that is never closed, expected ${quote(`end-${pairKeyOf(node)}`)}`
  if (!partner) {
    return problem(
      'marker-unclosed',
      node,
      `${expected} before ${lineAndColumn(end)}`,
      'The text around it ends here',
      end
    )
  }
  const found =
    pairKeyOf(partner) === pairKeyOf(node)
      ? `at the same level, but ${at(partner)} is in another list item, quote or element`
      : `but found ${at(partner)}`
  return problem('marker-unclosed', node, `${expected} ${found}`, 'The end marker is here', partner.position)
}

function strayProblem({node, lastOpened}: UnpairedMarker, partner: MarkerNode | undefined): SyntaxProblem {
  const start = partner ?? lastOpened
  let hint = `expected ${quote(pairKeyOf(node))} before it`
  if (partner && pairKeyOf(partner) === pairKeyOf(node)) hint = `expected it at the level of ${at(partner)}`
  else if (partner) hint = `did you mean ${quote(`end-${pairKeyOf(partner)}`)}, for ${at(partner)}?`
  else if (start) hint += `; the last region to open is ${at(start)}`
  const reason = `Unexpected ${quote(node.value)} that closes nothing, ${hint}`
  return problem('marker-stray', node, reason, 'The nearest opening marker is here', start?.position)
}

export function offsetOf(node: MarkerNode): number {
  return node.position?.start.offset ?? 0
}
