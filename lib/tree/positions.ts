import type {Nodes, RootContent} from 'mdast'
import type {Node, Position} from 'unist'

/** Gives the position from the first node that has one to the last. Imported nodes have none. */
export function span(nodes: readonly Node[]): {position?: Position} {
  const start = nodes.find((node) => node.position)?.position?.start
  const end = nodes.findLast((node) => node.position)?.position?.end
  return start && end ? {position: {start: {...start}, end: {...end}}} : {}
}

/** The offsets where a node starts and ends. They are -1 for a node that a plugin made. */
export const startOf = (node: Nodes): number => node.position?.start.offset ?? -1
export const endOf = (node: Nodes): number => node.position?.end.offset ?? -1

export function copyPosition({start, end}: Position): Position {
  return {start: {...start}, end: {...end}}
}

/** Gives a new node the place of the one that it stands for. */
export function placedAs<Node extends RootContent>(node: Node, model: Nodes): Node {
  const origin = model.data?.origin
  if (origin) node.data = {...node.data, origin}
  else if (model.position) node.position = copyPosition(model.position)
  return node
}

export function paragraphFor(directive: Nodes, value: string): RootContent {
  return placedAs({type: 'paragraph', children: [placedAs({type: 'text', value}, directive)]}, directive)
}

/** A value that is equal for a node of the page and for a copy that another plugin has made of it. */
export function identityOf(node: Nodes): unknown {
  return node.position ? `${node.type} ${startOf(node)}` : node
}
