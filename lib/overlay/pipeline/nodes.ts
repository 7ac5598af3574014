import type {Nodes, Parents, Root, RootContent} from 'mdast'
import {blocksIn} from '../../tree/walk.js'
import type {Provenance} from './provenance.js'

const holdsText = new Set(['paragraph', 'heading', 'tableRow', 'leafDirective'])

/** Whether the node's children are blocks, which an overlay edits one by one. */
export const isBranch = (node: Nodes): node is Parents => 'children' in node && !holdsText.has(node.type)

/** Removes positions in the overlaid text, which would point at something else in the file. */
export function removePositions<Node extends Nodes>(node: Node): Node {
  const pending: {position?: unknown}[] = [node]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const {children, attributes} = next as {children?: RootContent[]; attributes?: unknown}
    next.position = undefined
    if (children) for (const child of children) pending.push(child)
    if (Array.isArray(attributes)) pending.push(...attributes)
  }
  return node
}

export function markStale(parent: Parents, provenance: Provenance): void {
  for (const child of parent.children) {
    if (provenance.isStale(child)) {
      // A tight list has no `<p>`.
      for (const node of parent.type === 'listItem' ? [child, parent] : [child]) {
        node.data = {...node.data, hProperties: {...node.data?.hProperties, dataStale: ''}}
      }
    } else if (isBranch(child)) markStale(child, provenance)
  }
}

export function labelsIn(tree: Root): string {
  return blocksIn(tree)
    .flatMap((node) =>
      node.type === 'definition' || node.type === 'footnoteDefinition' ? node.type + node.identifier : []
    )
    .sort()
    .join('\n')
}

export function countReferences(node: Nodes): number {
  const children: Nodes[] = 'children' in node ? node.children : []
  return children.reduce(
    (sum, child) => sum + countReferences(child),
    Number(node.type.endsWith('Reference'))
  )
}
