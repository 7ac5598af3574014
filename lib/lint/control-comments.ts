import type {Nodes, Root, RootContent} from 'mdast'
import remarkMessageControl from 'remark-message-control'
import {visit} from 'unist-util-visit'
import type {VFile} from 'vfile'

const control = /^(?:<!--|\s*\/\*)\s*(?:remark-quilt|quilt|lint)\s+(?=(?:disable|enable|ignore)\b)/
const commentTypes: ReadonlySet<string> = new Set(['html', 'mdxFlowExpression', 'mdxTextExpression'])
const filter = remarkMessageControl({name: 'quilt', source: 'remark-quilt'})

/**
 * Obeys `<!--quilt disable rule-id-->`, and the same with `lint`.
 *
 * remark-message-control is shown only each comment and what follows it. In the real tree it would take a closing
 * marker for a gap, whose messages it drops, and `ignore` would not reach from one section into the next.
 */
export function controlByComments(tree: Root, file: VFile): void {
  const children: RootContent[] = []
  let isWaiting = false
  visit(tree, (node: Nodes) => {
    const {position} = node
    if (!position) return
    if (isWaiting) children.push({type: 'text', value: '', position})
    isWaiting = false
    if (!commentTypes.has(node.type) || !('value' in node) || !control.test(node.value)) return
    const words = node.value.replace(control, '').replace(/(?:-->|\*\/)[\s\S]*/, '')
    children.push({type: 'html', value: `<!--quilt ${words}-->`, position})
    isWaiting = true
  })
  const start = {line: 1, column: 1, offset: 0}
  const position = {start, end: {line: 1, column: 1}}
  if (children.length > 0) filter({type: 'root', children, position}, file)
}
