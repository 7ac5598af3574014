import type {Nodes, RootContent} from 'mdast'
import {copyPosition} from './copy.js'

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
