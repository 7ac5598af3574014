/**
 * Imported blocks take the place of their directive, and then join what they touch: a list continues a list of the same
 * kind, and rows continue a table. Which blocks touch is known only when all imports are in place, since an import may
 * be empty or may start with another. So splicing only notes each block that follows an edge of an import, and one pass
 * over the finished page joins those to the block above. Blank lines play no part, because formatters add them.
 */

import type {List, ListItem, Parents, Root, RootContent, Table} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {type Problem, warning} from '../messages/problem.js'
import {cannotBeSplit} from '../tree/divide.js'
import {isRegion} from '../tree/nodes.js'
import {paragraphFor} from '../tree/positions.js'
import {containers} from '../tree/walk.js'

/** The start or the end of what one directive imports. */
export interface Edge {
  staysApart?: boolean | undefined
  /** Reports a problem at the directive. */
  report(problem: Problem): void
}

export interface BlockResult extends Edge {
  nodes: RootContent[]
}

export class Splicer {
  /** The table that a paragraph of bare rows becomes if it touches a table. */
  readonly rows = new Map<RootContent, Table>()
  readonly #edges = new Map<RootContent, Edge>()
  readonly #items = new Set<ListItem>()

  /** Notes that an edge lies above the first of `nodes`. */
  addEdge(nodes: readonly RootContent[], edge: Edge): void {
    const first = nodes.find((node) => !isLeftOut(node))
    const mayJoin = first?.type === 'list' || first?.type === 'table' || (first && this.rows.has(first))
    if (mayJoin && !this.#edges.get(first)?.staysApart) this.#edges.set(first, edge)
  }

  /** Replaces each directive among the children of `parents`. */
  splice(parents: Iterable<Parents>, results: ReadonlyMap<RootContent, BlockResult>): void {
    for (const parent of parents) {
      let above: Edge | undefined
      parent.children = (parent.children as RootContent[]).flatMap((node) => {
        const result = results.get(node)
        const nodes = result?.nodes ?? [node]
        if (above) this.addEdge(nodes, above)
        if (nodes.length > 0 || !above?.staysApart) above = result
        return nodes
      }) as never
      if (parent.type === 'listItem') this.#items.add(parent)
    }
  }

  /** Call this once the page is complete. */
  join(tree: Root): void {
    for (const parent of this.#edges.size > 0 ? containers(tree) : []) {
      let above: RootContent | undefined
      parent.children = parent.children.filter((node: RootContent) => {
        const edge = this.#edges.get(node)
        if (above && edge && !edge.staysApart && this.#append(node, above, edge)) return false
        if (!isLeftOut(node)) above = node
        return true
      }) as never
    }
    for (const item of this.#items) if (!staysTight(item)) item.spread = true
  }

  /** Moves the items or rows of `node` to the end of the block above, if the two are of one kind. */
  #append(node: RootContent, above: RootContent, {report}: Edge): boolean {
    if (node.type === 'list' && above.type === 'list' && !node.ordered === !above.ordered) {
      if (node.spread) above.spread = true
      return extend(above, node.children)
    }
    if (above.type !== 'table') return false
    if (node.type === 'table')
      return headerOf(node) === headerOf(above) && extend(above, node.children.slice(1))
    const rows = this.rows.get(node)?.children
    if (!rows) return false
    const columns = above.children[0]?.children.length ?? 0
    const long = rows.find(({children}) => children.slice(columns).some((cell) => cell.children.length > 0))
    if (long) {
      const reason = `Unexpected row of ${long.children.length} cells under a table of ${columns} columns, so its last cells are not shown, expected \`\\|\` for a bar inside a cell`
      report(warning('import-row', reason))
    }
    return extend(above, rows)
  }
}

/** An imported meta block leaves the tree before the page is rendered. */
function isLeftOut(node: RootContent): boolean {
  return node.type === 'metaBlock' && node.data?.origin !== undefined
}

function headerOf(table: Table): string {
  return JSON.stringify(table.children[0]?.children.map((cell) => textOf(cell).normalize()))
}

function extend<Block extends List | Table>(block: Block, children: Block['children']): true {
  for (const child of children) block.children.push(child as never)
  const end = children.at(-1)?.position?.end
  if (block.position && end) block.position = {start: block.position.start, end: {...end}}
  return true
}

/** A list item, a quote or a footnote cannot have parts. If `nodes` bring some there, this makes their separators text. */
export function withoutParts(nodes: RootContent[], parent: Parents): RootContent[] | undefined {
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
