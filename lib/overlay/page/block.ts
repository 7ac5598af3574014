import type {Nodes, Root} from 'mdast'
import type {Grammar} from '../../markers/grammar.js'
import {withoutPrefix} from '../../text/prefix.js'
import type {PageSyntax} from './syntax.js'

export type Setting = string | number | boolean | null

/** A unit that a person edits, or a container of units: a quote, list, item, table, box, YAML block or JSX element. */
export interface PageBlock {
  /** `p`, `h2`, `code`, `row`, `key`, `marker`, `list`…; stored in overlays, so a name never changes. */
  kind: string
  id: string
  start: number
  end: number
  /** What stands before each of its lines. */
  prefix: string
  /** The prefix for a child added to it. */
  inner: string
  parent: PageBlock | undefined
  children: PageBlock[]
  node?: Nodes
  /** For added text: the offset of the heading that it takes over from. */
  succeeds?: number
  /** What a container says apart from its children: `start`, `loose`, `checked`, `align`, `spacing`. */
  settings?: Record<string, Setting>
  /** Filled by `textOf`; given at once for a block that is not in the page. */
  text?: string
}

export interface BlockPage {
  /** Without a byte order mark, which remark's offsets do not count. */
  source: string
  syntax: PageSyntax
  /** In place of those that `syntax` names. */
  grammars?: readonly Grammar[]
  tree: Root
  root: PageBlock
  /** The front matter: the first child of the root, and empty at offset 0 if the page has none. */
  matter: PageBlock
  leaves: PageBlock[]
}

export function createBlock(
  kind: string,
  start: number,
  end: number,
  prefix: string,
  parent?: PageBlock
): PageBlock {
  return {kind, id: '', start, end, prefix, inner: prefix, parent, children: []}
}

/** A block that an overlay adds, or that the page no longer has. */
export function looseBlock(id: string, kind: string, text: string): PageBlock {
  return {...createBlock(kind, -1, -1, ''), id, text}
}

export const isInPage = (block: PageBlock): boolean => block.start >= 0

export const isHeading = (block: {kind: string}): boolean => /^h[1-6]$/.test(block.kind)

export const isYamlKey = (block: {kind: string}): boolean => block.kind === 'key' || block.kind === 'attr'

/** A key of YAML, or a key or table of TOML. */
export const isKey = (block: {kind: string}): boolean => isYamlKey(block) || block.kind === 'field'

/** Blocks of one family can be versions of each other. */
export const familyOf = (block: {kind: string}): string => (isHeading(block) ? 'h' : block.kind)

/** The block as Markdown that stands alone. */
export function textOf(page: BlockPage, block: PageBlock): string {
  block.text ??= withoutPrefix(page.source.slice(block.start, block.end), block.prefix)
  return block.text
}

/** Neighbouring siblings as Markdown that stands alone. */
export function textOfRun(page: BlockPage, blocks: readonly PageBlock[]): string {
  const [first, last] = [blocks[0], blocks.at(-1)]
  if (!first || !last) return ''
  if (first === last) return textOf(page, first)
  return withoutPrefix(page.source.slice(first.start, last.end), first.prefix)
}

export function blocksBelow<Node extends {children: Node[]}>(node: Node, into: Node[] = []): Node[] {
  for (const child of node.children) {
    into.push(child)
    blocksBelow(child, into)
  }
  return into
}

/** The units in a block, or the block itself if it is one. */
export const leavesOf = (block: PageBlock): PageBlock[] =>
  block.children.length === 0 ? [block] : blocksBelow(block).filter(({children}) => children.length === 0)

export function isInside(block: PageBlock, ancestor: PageBlock): boolean {
  for (let at = block.parent; at; at = at.parent) if (at === ancestor) return true
  return false
}
