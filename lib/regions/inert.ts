import type {RootContent} from 'mdast'
import type {} from 'remark-mdx'
import type {MarkerNode} from '../markers/construct.js'

/** What stands in the tree for a marker that has no effect, so that its text is not lost. */
export function inert(
  {value, position, grammar}: MarkerNode,
  mdx: boolean,
  kind: 'flow' | 'text'
): RootContent {
  if (!grammar.inline) return {type: 'paragraph', children: [{type: 'text', value, position}], position}
  if (!mdx) return {type: 'html', value, position}

  // MDX has no HTML, and compiles an expression from its syntax tree.
  const text = value.replace(/^(?:<!--|\{\s*\/\*)|(?:-->|\*\/\s*\})$/g, '').replaceAll('*/', '* /')
  const estree = {type: 'Program', sourceType: 'module', body: [], comments: [{type: 'Block', value: text}]}
  const type = kind === 'flow' ? 'mdxFlowExpression' : 'mdxTextExpression'
  return {type, value: `/*${text}*/`, data: {estree}, position} as RootContent
}
