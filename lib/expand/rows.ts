import type {Nodes, Paragraph, Parents, RootContent, Table} from 'mdast'
import type {Page} from '../suite/feature.js'
import {endOf, span, startOf} from '../tree/positions.js'
import {blocksIn} from '../tree/walk.js'
import {linesOfParagraph, linesOfParagraphs, parseExcerpt, withoutIndent} from './excerpt.js'
import type {Source} from './importer.js'

export function startsLikeRow(node: Nodes): node is Paragraph {
  const first = node.type === 'paragraph' ? node.children[0] : undefined
  return first?.type === 'text' && first.value.startsWith('|')
}

/** Keeps the text of the bare rows in a tree that was parsed from an overlaid `text`, before its nodes lose their positions. */
export function rememberRows(tree: Nodes, text: string): void {
  for (const node of blocksIn(tree).filter(startsLikeRow)) {
    const lines = text.slice(startOf(node), endOf(node)).split(/\r\n?|\n/)
    linesOfParagraphs.set(
      node,
      lines.map((line) => ({text: line}))
    )
  }
}

/**
 * Rows without a header are a paragraph to Markdown. This reads such a paragraph again below a dummy header, and gives
 * a table of only its rows. It gives nothing unless each line starts with `|` and the processor reads tables.
 */
export function readAsRows(page: Page, source: Source, paragraph: Paragraph): Table | undefined {
  const lines = linesOfParagraph(paragraph, source).map((line) =>
    withoutIndent(line, line.text.search(/[^\t >]|$/))
  )
  if (lines.length === 0 || !lines.every(({text}) => text.startsWith('|'))) return undefined
  const [table, more] = parseExcerpt(page, source, lines, '| x |\n| - |\n').nodes
  if (table?.type !== 'table' || more) return undefined
  const children = table.children.slice(1)
  return {type: 'table', children, ...span(children)}
}

/** Reads the bare rows that a page itself has directly below a directive, where they may continue an imported table. */
export function rowsBelow(
  directives: readonly {node: RootContent; parent: Parents}[],
  page: Page,
  top: Source
): Map<Paragraph, Table> {
  const nodes = new Set<Nodes | undefined>(directives.map(({node}) => node))
  const rows = new Map<Paragraph, Table>()
  for (const {children} of new Set(directives.map(({parent}) => parent))) {
    for (const [index, node] of children.entries()) {
      if (!startsLikeRow(node) || !nodes.has(children[index - 1])) continue
      const table = readAsRows(page, top, node)
      if (table) rows.set(node, table)
    }
  }
  return rows
}
