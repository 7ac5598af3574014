import type {Nodes, Root} from 'mdast'
import {perObject} from '../values/per-object.js'
import {descendants} from './walk.js'

/** Where a node stands in its tree. The nodes are numbered in the order of the text. */
export interface NodePlace {
  /** The node's own number. */
  start: number
  /** The number of the first node after it and all that is inside it. */
  end: number
  /** The root is its own parent. */
  parent: Nodes
  /** Its index among the children of its parent. */
  index: number
}

/** Makes a function that gives the place of each node in a tree. The tree must not change afterwards. */
export const layoutOf = perObject((tree: Root) => {
  const nodes: Nodes[] = [tree, ...descendants(tree.children)]
  const layout = new Map<Nodes, NodePlace>(
    nodes.map((node, start) => [node, {start, end: start + 1, parent: tree, index: 0}])
  )
  for (const node of nodes.toReversed()) {
    const own = layout.get(node)
    if (!own || !('children' in node)) continue
    for (const [index, child] of node.children.entries()) {
      const inner = layout.get(child)
      if (!inner) continue
      Object.assign(inner, {parent: node, index})
      own.end = inner.end
    }
  }
  return (node: Nodes): NodePlace => layout.get(node) ?? {start: 0, end: 0, parent: tree, index: 0}
})
