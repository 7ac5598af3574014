import type {Nodes, Root, RootContent} from 'mdast'
import {visit} from 'unist-util-visit'
import {containers} from '../../../lib/tree/walk.js'

const asFlow: Record<string, string | undefined> = {
  mdxJsxTextElement: 'mdxJsxFlowElement',
  mdxTextExpression: 'mdxFlowExpression'
}

const isJsx = (node: Nodes): boolean => node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement'

/**
 * Before our plugins run, the MDX compiler takes the `<p>` off a line of only JSX, and flags JSX as the author's.
 * Text that is parsed later, from a partial or an overlay, needs the same.
 */
export function unravel(tree: Root): void {
  visit(tree, (node) => {
    if (isJsx(node)) node.data = Object.assign(node.data ?? {}, {_mdxExplicitJsx: true})
  })
  for (const parent of containers(tree)) {
    parent.children = parent.children.flatMap((node): RootContent[] => {
      if (node.type !== 'paragraph') return [node]
      const content = node.children.filter((child) => child.type !== 'text' || /[^ \t\r\n]/.test(child.value))
      const isOnlyJsx = content.length > 0 && content.every(({type}) => asFlow[type])
      return isOnlyJsx ? content.map((child) => Object.assign(child, {type: asFlow[child.type]})) : [node]
    }) as never
  }
}
