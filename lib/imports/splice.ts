import type {ListItem, RootContent} from 'mdast'
import type {Container} from '../regions/containers.js'
import {isRegion} from '../regions/nodes.js'

/** Replaces each directive among the children of `parents`. */
export function splice(parents: Iterable<Container>, results: ReadonlyMap<RootContent, RootContent[]>): void {
  for (const parent of parents) {
    const children: RootContent[] = parent.children.flatMap((node: RootContent) => results.get(node) ?? node)
    parent.children = children as never
    if (parent.type === 'listItem' && !staysTight(parent)) parent.spread = true
  }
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
