import type {Nodes, Root} from 'mdast'
import type {Point} from 'unist'
import type {Block} from '../../../tree/nodes.js'
import {span} from '../../../tree/positions.js'
import {descendants} from '../../../tree/walk.js'
import {boundsOf} from '../describe.js'
import {parseCommonMark} from './markers.js'

/**
 * The tree of a block's trimmed text, as if that were a file.
 * A second parse would double the reader's time, so the nodes are copied wherever that gives the same.
 */
export function ownTree(block: Block, source: string): Root {
  const [from, to] = boundsOf(block)
  const written = source.slice(from, to)
  const text = written.trim()
  const offset = from + written.length - written.trimStart().length
  const {start, end} = span(block.children).position ?? {}
  const isExact = start?.column === 1 && start.offset === offset && end?.offset === offset + text.length
  if (!isExact || !startsAfresh(source, offset) || !standsAlone(block.children)) return parseCommonMark(text)

  const move = (point: Point): Point => ({
    line: point.line - start.line + 1,
    column: point.column,
    offset: (point.offset ?? 0) - offset
  })
  const root: Root = {type: 'root', children: block.children, position: {start, end}}
  const stack: Nodes[] = [root]
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node.position) node.position = {start: move(node.position.start), end: move(node.position.end)}
    if (!('children' in node)) continue
    const children = node.children.map((child) => ({...child}))
    node.children = children as never
    for (const child of children) stack.push(child)
  }
  return root
}

/** Under `text<!-- marker -->`, a line goes on with that text's paragraph. */
function startsAfresh(source: string, offset: number): boolean {
  const end = offset - (source.startsWith('\r\n', offset - 2) ? 2 : 1)
  let start = end
  while (start > 0 && source[start - 1] !== '\n' && source[start - 1] !== '\r') start--
  return offset === 0 || /^[\t ]*(?:<!--[^>]*-->[\t ]*)?$/.test(source.slice(start, end))
}

/** Alone, a reference without its definition is text, and an inner block's markers are HTML. */
function standsAlone(children: readonly Nodes[]): boolean {
  const nodes = descendants(children)
  // micromark takes a lazy line of HTML into the list or quote above it, unless the text ends there.
  const last = nodes.at(-1)
  if (last?.type === 'html' && last !== children.at(-1) && last.position?.start.column === 1) return false
  const defined = new Set(nodes.flatMap((node) => (node.type === 'definition' ? node.identifier : [])))
  return nodes.every((node) => ('identifier' in node ? defined.has(node.identifier) : node.type !== 'block'))
}
