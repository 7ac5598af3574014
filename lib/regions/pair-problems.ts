import type {Point} from 'unist'
import type {MarkerNode} from '../markers/construct.js'
import type {SyntaxProblem} from '../markers/reader.js'
import {error, lineAndColumn, type Place} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {keyOf, type Pairing} from './pair.js'

export interface Loner {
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
}: Pairing['crossed'][number]): SyntaxProblem {
  const reason = `Unexpected end of ${at(outer)} while ${at(inner)} is still open, expected ${at(innerEnd)} to come first`
  return problem('marker-crossed', outerEnd, reason, 'The inner region opens here', inner.position)
}

/** Takes the whole file's loners, since the partner of one is often another, a level away or misspelt. */
export function lonerProblems(loners: Loner[]): SyntaxProblem[] {
  const ordered = loners.toSorted((left, right) => offsetOf(left.node) - offsetOf(right.node))
  const unclosed = new Map<string, MarkerNode>()
  const partners = new Map<MarkerNode, MarkerNode>()
  let latest: MarkerNode | undefined
  for (const {node} of ordered) {
    if (node.marker.role === 'open') {
      unclosed.set(keyOf(node), node)
      latest = node
      continue
    }
    const start = unclosed.get(keyOf(node)) ?? latest
    if (start && !partners.has(start)) partners.set(start, node).set(node, start)
  }
  return ordered.map((loner) =>
    (loner.node.marker.role === 'open' ? unclosedProblem : strayProblem)(loner, partners.get(loner.node))
  )
}

function unclosedProblem({node, end}: Loner, partner: MarkerNode | undefined): SyntaxProblem {
  const expected = `Unexpected ${quote(node.value)} that is never closed, expected ${quote(`end-${keyOf(node)}`)}`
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
    keyOf(partner) === keyOf(node)
      ? `at the same level, but ${at(partner)} is in another list item, quote or element`
      : `but found ${at(partner)}`
  return problem('marker-unclosed', node, `${expected} ${found}`, 'The end marker is here', partner.position)
}

function strayProblem({node, lastOpened}: Loner, partner: MarkerNode | undefined): SyntaxProblem {
  const start = partner ?? lastOpened
  let hint = `expected ${quote(keyOf(node))} before it`
  if (partner && keyOf(partner) === keyOf(node)) hint = `expected it at the level of ${at(partner)}`
  else if (partner) hint = `did you mean ${quote(`end-${keyOf(partner)}`)}, for ${at(partner)}?`
  else if (start) hint += `; the last region to open is ${at(start)}`
  const reason = `Unexpected ${quote(node.value)} that closes nothing, ${hint}`
  return problem('marker-stray', node, reason, 'The nearest opening marker is here', start?.position)
}

export function offsetOf(node: MarkerNode): number {
  return node.position?.start.offset ?? 0
}
