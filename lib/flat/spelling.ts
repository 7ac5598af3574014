/**
 * Each node of a freshly parsed text gets a `Spelling`: where it was written, and what it said then. It lives in the
 * node's `data`, so it follows the node through every copy, import and overlay, none of which need know of it. At the
 * end, comparing a node with its spelling tells whether the author's text still stands for it.
 */
import type {Nodes, RootContent} from 'mdast'
import {isRegion, type Region} from '../tree/nodes.js'
import {endOf, startOf} from '../tree/positions.js'
import {isContainer} from '../tree/walk.js'
import {asWritten} from '../values/attributes.js'
import {toJsonText} from '../values/json.js'

declare module 'mdast' {
  interface Data {
    /** How the node was written. Only a processor that writes flat Markdown records it. */
    spelling?: Spelling | undefined
  }
}

export interface ParsedText {
  /** The text that the tree's offsets point into. */
  text: string
  mdx: boolean
}

/** A stretch of a parsed text. That of a block starts with the block's own indent. */
export interface Span {
  source: ParsedText
  /** The type of the node, or `marker` or `delimiterRow`. */
  kind: string
  start: number
  end: number
  /** What the quotes, list items and JSX around it put before each of its later lines. */
  prefix: string
  /** Its neighbours in its container. Regions do not count as containers: their markers are spans between the blocks. */
  previous?: Span | undefined
  next?: Span | undefined
}

/** This is a class because `copyNode` shares instances, where it would copy a plain object. */
export class Spelling implements Span {
  readonly source: ParsedText
  readonly kind: string
  /** It is -1 for a node that a parser's extension made without a position. */
  start: number
  end: number
  readonly prefix: string
  previous: Span | undefined
  next: Span | undefined
  /** The node's own fields, as JSON. */
  readonly fields: string
  children: Spelling[] | undefined
  /** What a container adds to the prefix of its content. */
  indent = ''
  /** The spans of a container's content, in order. */
  content: Span[] = []
  /** The markers of a region. A table has its delimiter row in `open`. */
  open: Span | undefined
  close: Span | undefined

  constructor(node: Nodes, source: ParsedText, prefix: string) {
    this.source = source
    this.kind = node.type
    this.start = startOf(node)
    this.end = endOf(node)
    this.prefix = prefix
    this.fields = fieldsOf(node)
  }
}

export function spellingOf(node: Nodes): Spelling | undefined {
  const spelling = node.data?.spelling
  return spelling instanceof Spelling && spelling.kind === node.type ? spelling : undefined
}

/** All that a node says apart from its children, as JSON. A schema's defaults are not part of it. */
export function fieldsOf(node: Nodes): string {
  const {
    children: _,
    position: __,
    data,
    ...fields
  } = node as Nodes & {children?: unknown; attributes?: unknown}
  if (isRegion(node))
    return toJsonText([{...fields, attributes: asWritten(node.attributes)}, node.data?.value])
  if (node.type === 'metaBlock') return toJsonText({...fields, attributes: asWritten(node.attributes)})
  if (!Array.isArray(fields.attributes)) return JSON.stringify(fields)
  return JSON.stringify(fields, (key, value) => (key === 'position' || key === 'data' ? undefined : value))
}

/** The children that are written as Markdown. A rendered raw block has a child only for other plugins to find. */
export function childrenOf(node: Nodes): RootContent[] | undefined {
  return 'children' in node && node.type !== ('rawBlock' as string) ? node.children : undefined
}

/** Whether the children of a block each start on a line of their own. */
export function holdsLines(block: Nodes): boolean {
  return block.type === 'table' || (isContainer(block) && block.type !== 'tableRow')
}

/** The label of a container directive, which is a child but stands in the directive's first line. */
export function isLabel(node: Nodes | undefined): boolean {
  return node?.data !== undefined && 'directiveLabel' in node.data
}

/** A keyed block of only `---` leaves the tree, so its line counts as space between its neighbours. */
export function isBlankSection(node: Region): boolean {
  return node.type === 'section' && node.children.length === 0 && node.data?.marker?.open.trim() === '---'
}
