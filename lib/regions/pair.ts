import type {MarkerNode} from '../markers/construct.js'

export interface Pairing {
  /** Each opening marker of a sound pair, and its end marker. */
  ends: Map<MarkerNode, MarkerNode>
  /** `inner` opens inside `outer` but ends after it. It makes no region. */
  crossed: {inner: MarkerNode; innerEnd: MarkerNode; outer: MarkerNode; outerEnd: MarkerNode}[]
  alone: MarkerNode[]
}

/** Pairs the markers among one node's children, in linear time. */
export function pair(markers: readonly MarkerNode[]): Pairing {
  const ends = new Map<MarkerNode, MarkerNode>()
  const starts = new Map<MarkerNode, MarkerNode>()
  const waiting = new Map<string, MarkerNode[]>()
  const paired = markers.filter(({marker}) => 'key' in marker)

  for (const node of paired) {
    const key = keyOf(node)
    const open = waiting.get(key) ?? []
    waiting.set(key, open)
    const start = node.marker.role === 'open' ? undefined : open.pop()
    if (start) {
      ends.set(start, node)
      starts.set(node, start)
    } else if (node.marker.role !== 'close') open.push(node)
  }

  const alone = paired.filter((node) => !ends.has(node) && !starts.has(node))
  const crossed: Pairing['crossed'] = []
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

export function keyOf({marker}: MarkerNode): string {
  return 'key' in marker ? marker.key : ''
}
