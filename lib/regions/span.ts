import type {Node, Position} from 'unist'

/** From the first node that has a position to the last. Imported nodes have none. */
export function span(nodes: readonly Node[]): {position?: Position} {
  const start = nodes.find((node) => node.position)?.position?.start
  const end = nodes.findLast((node) => node.position)?.position?.end
  return start && end ? {position: {start: {...start}, end: {...end}}} : {}
}
