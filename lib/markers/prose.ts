import type {Heading, Nodes, Paragraph, Root, TableCell} from 'mdast'
import type {Position} from 'unist'
import {SKIP, visit} from 'unist-util-visit'

/** A paragraph, a heading, or a table's cell that is alone in its row: where a marker ends up once it is none. */
export interface Prose {
  node: Paragraph | Heading | TableCell
  previous: Nodes | undefined
  next: Nodes | undefined
  /** As written, without container prefixes and a heading's own marks. Code, HTML and expressions are blanked. */
  lines: {text: string; place: Position}[]
}

export function proseIn(tree: Root, source: string): Prose[] {
  const found: Prose[] = []
  visit(tree, (node, index = 0, parent) => {
    if (node.type === 'tableRow' && node.children.slice(1).some(({children}) => children.length > 0))
      return SKIP
    if (node.type !== 'paragraph' && node.type !== 'heading' && node.type !== 'tableCell') return undefined
    found.push({
      node,
      previous: parent?.children[index - 1],
      next: parent?.children[index + 1],
      lines: linesOf(node, source)
    })
    return SKIP
  })
  return found
}

function linesOf(node: Prose['node'], source: string): Prose['lines'] {
  const start = node.children[0]?.position?.start ?? node.position?.start
  const end = node.children.at(-1)?.position?.end.offset ?? node.position?.end.offset
  if (start?.offset === undefined || end === undefined) return []
  let text = ''
  let offset = start.offset
  visit(node, (child) => {
    const [from, to] = [child.position?.start.offset, child.position?.end.offset]
    if (child.type === 'text' || !('value' in child) || from === undefined || to === undefined) return
    text += source.slice(offset, from) + source.slice(from, to).replace(/[^\r\n]/g, '\uFFFC')
    offset = to
  })
  return (text + source.slice(offset, end)).split(/\r\n?|\n/).map((whole, index) => {
    const content = index > 0 ? whole.replace(/^[\t >]+/, '') : whole
    const line = start.line + index
    const column = index > 0 ? whole.length - content.length + 1 : start.column
    return {
      text: content.trimEnd(),
      place: {start: {line, column}, end: {line, column: column + content.length}}
    }
  })
}
