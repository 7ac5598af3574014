import type {Nodes, Root, RootContent} from 'mdast'
import {EXIT, visit} from 'unist-util-visit'
import {containers} from '../../regions/containers.js'

const asFlow: Record<string, string | undefined> = {
  mdxJsxTextElement: 'mdxJsxFlowElement',
  mdxTextExpression: 'mdxFlowExpression'
}

const isJsx = (node: Nodes): boolean => node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement'

/**
 * Before any plugin runs, the MDX compiler takes the `<p>` off a line of only JSX, and flags JSX as the author's.
 * Text that is parsed later needs the same, unless the page's JSX shows that the host is not that compiler.
 */
export function unravelLike(page: Root, result: Root): void {
  let isCompiler = true
  visit(page, (node) => {
    if (!isJsx(node)) return undefined
    isCompiler = node.data !== undefined && '_mdxExplicitJsx' in node.data
    return EXIT
  })
  if (!isCompiler) return

  visit(result, (node) => {
    if (isJsx(node)) node.data = Object.assign(node.data ?? {}, {_mdxExplicitJsx: true})
  })
  for (const parent of containers(result)) {
    parent.children = parent.children.flatMap((node): RootContent[] => {
      if (node.type !== 'paragraph') return [node]
      const content = node.children.filter((child) => child.type !== 'text' || /[^ \t\r\n]/.test(child.value))
      const isOnlyJsx = content.length > 0 && content.every(({type}) => asFlow[type])
      return isOnlyJsx ? content.map((child) => Object.assign(child, {type: asFlow[child.type]})) : [node]
    }) as never
  }
}
