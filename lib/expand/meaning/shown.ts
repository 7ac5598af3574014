import type {RootContent} from 'mdast'
import {isRegion} from '../../tree/nodes.js'
import {isContent} from '../../tree/walk.js'

/** This is `isContent`, except that an MDX comment shows nothing either. */
export function isShown(node: RootContent): boolean {
  const isExpression = node.type === 'mdxFlowExpression' || node.type === 'mdxTextExpression'
  return isExpression ? node.data?.estree?.body.length !== 0 : isContent(node)
}

/** Replaces each region of Markdown by its content. */
export function withoutRegions(nodes: readonly RootContent[]): RootContent[] {
  return nodes.flatMap((node) =>
    isRegion(node) && node.type !== 'rawBlock' && node.data?.value === undefined
      ? withoutRegions(node.children)
      : node
  )
}
