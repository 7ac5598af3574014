import type {Nodes, Root} from 'mdast'
import {perObject} from '../values/per-object.js'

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
  const layout = new Map<Nodes, NodePlace>()
  const stack = [{node: tree as Nodes, place: {start: 0, end: 0, parent: tree as Nodes, index: 0}, next: 0}]
  let count = 1
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const index = top.next++
    const node = 'children' in top.node ? top.node.children[index] : undefined
    if (!node) {
      top.place.end = count
      layout.set(top.node, top.place)
      stack.pop()
      continue
    }
    const place = {start: count++, end: count, parent: top.node, index}
    if ('children' in node) stack.push({node, place, next: 0})
    else layout.set(node, place)
  }
  return (node: Nodes): NodePlace => layout.get(node) ?? {start: 0, end: 0, parent: tree, index: 0}
})
