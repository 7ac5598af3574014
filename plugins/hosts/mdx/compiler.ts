import type {Nodes, Root, RootContent} from 'mdast'
import type {Processor} from 'unified'
import {visit} from 'unist-util-visit'
import type {Host} from '../../../lib/suite/host.js'
import {containers} from '../../../lib/tree/walk.js'

const asFlow: Record<string, string | undefined> = {
  mdxJsxTextElement: 'mdxJsxFlowElement',
  mdxTextExpression: 'mdxFlowExpression'
}

const isJsx = (node: Nodes): boolean => node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement'

/** Detects the MDX compiler by its first plugin, as it leaves no other trace on a page without JSX. */
export function withMdxCompiler({attachers}: Processor, host: Host): Host {
  const compilesMdx = attachers.some(([plugin]) => plugin.name === 'remarkMarkAndUnravel')
  return compilesMdx ? {...host, afterParse: unravel} : host
}

/**
 * Before our plugins run, the MDX compiler takes the `<p>` off a line of only JSX, and flags JSX as the author's.
 * Text that is parsed later, from a partial or an overlay, needs the same.
 */
function unravel(tree: Root): void {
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
