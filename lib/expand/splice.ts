import type {ListItem, RootContent} from 'mdast'
import {cannotBeSplit} from '../tree/divide.js'
import {isRegion} from '../tree/nodes.js'
import {paragraphFor} from '../tree/positions.js'
import type {Container} from '../tree/walk.js'

/** Replaces each directive among the children of `parents`. */
export function splice(parents: Iterable<Container>, results: ReadonlyMap<RootContent, RootContent[]>): void {
  for (const parent of parents) {
    const children: RootContent[] = parent.children.flatMap((node: RootContent) => results.get(node) ?? node)
    parent.children = children as never
    if (parent.type === 'listItem' && !staysTight(parent)) parent.spread = true
  }
}

/** A list item, a quote or a footnote has no parts, so a separator is text there, imported or not. */
export function withoutParts(nodes: RootContent[], parent: Container): RootContent[] | undefined {
  if (!cannotBeSplit.has(parent.type) || !nodes.some((node) => node.type === 'part')) return undefined
  return nodes.flatMap((node) => {
    if (node.type !== 'part') return node
    return node.data?.marker ? [paragraphFor(node, node.data.marker.open), ...node.children] : node.children
  })
}

/** In a tight item, two paragraphs would run together, in HTML and in Markdown. */
function staysTight({children}: ListItem): boolean {
  const blocks = children.filter((node) => node.type !== 'definition' && node.type !== 'metaBlock')
  return blocks.every((right, index) => {
    const left = blocks[index - 1]
    if (
      !left ||
      isRegion(left) ||
      isRegion(right) ||
      ['code', 'heading', 'thematicBreak'].includes(left.type)
    )
      return true
    if (left.type === 'html') return false
    if (right.type === 'list') return left.type === 'paragraph' && (right.start ?? 1) === 1
    return (
      right.type === 'code' ||
      right.type === 'heading' ||
      (right.type === 'blockquote' && left.type === 'paragraph')
    )
  })
}
