import {directiveToMarkdown, type LeafDirective} from 'mdast-util-directive'
import type {Handle, Handlers} from 'mdast-util-to-markdown'
import {labelOf, unchangedLine} from '../../markers/include.js'

/** Writes an include as its author did. Only the handler is taken from the directive package, not its escapes. */
export function includeHandlers(host: Partial<Handlers>): Partial<Handlers> {
  const standard = host.leafDirective ?? (directiveToMarkdown().handlers?.leafDirective as Handle)
  return {leafDirective: (node: LeafDirective, ...rest) => unchangedLine(node) ?? standard(node, ...rest)}
}

/** For a reader of the page. */
export function textOfInclude(node: LeafDirective): string {
  const attributes = Object.entries(node.attributes ?? {}).map(([name, value]) => `${name}="${value}"`)
  const label = labelOf(node)
  return (
    node.data?.written ??
    `::include${label && `[${label}]`}${attributes.length > 0 ? `{${attributes.join(' ')}}` : ''}`
  )
}
