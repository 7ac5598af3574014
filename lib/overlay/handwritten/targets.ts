import type {Nodes} from 'mdast'
import {toString as plainText} from 'mdast-util-to-string'
import {type Addressable, addresses, describeAddresses, findAddress} from '../../tree/address.js'
import {endOf, startOf} from '../../tree/positions.js'
import {type BlockPage, blocksBelow, isHeading, type PageBlock, textOfRun} from '../page/block.js'
import {findExtents} from '../page/extent.js'
import {hasCloser} from '../page/markers.js'
import {meansTheSame} from '../page/meaning.js'
import {blocksOfCommentRegion} from './comment-target.js'

export interface Target {
  /** The heading, the region, or the comment that opens the target. */
  node: Addressable | Extract<Nodes, {type: 'html' | 'mdxFlowExpression'}>
  /** The heading, or the opening marker's blocks. */
  head: PageBlock[]
  content: PageBlock[]
  /** The closing marker, if there is one. */
  tail: PageBlock[]
}

/** Names that headings had before earlier overlays retitled them, with the offsets of those headings now. */
export type Aliases = ReadonlyMap<string, number>

export const blocksOf = ({head, content, tail}: Target): PageBlock[] => [...head, ...content, ...tail]

export class Targets {
  readonly #page: BlockPage
  readonly #known: Map<string, Addressable>
  readonly #extents = new Map<number, PageBlock[]>()

  constructor(page: BlockPage, aliases: Aliases) {
    this.#page = page
    this.#known = addresses(page.tree)
    const headings = new Map(
      blocksBelow(page.root).flatMap(({node, start}) =>
        node?.type === 'heading' ? [[start, node] as const] : []
      )
    )
    for (const [name, offset] of aliases) {
      const heading = headings.get(offset)
      if (heading && (this.#known.get(name)?.type ?? 'heading') === 'heading') this.#known.set(name, heading)
    }
    for (const [head, blocks] of findExtents(page))
      this.#extents.set(isHeading(head) && head.node ? startOf(head.node) : head.start, blocks)
  }

  find(address: string): Target | undefined {
    const node = findAddress(this.#known, address)
    if (!node) return this.#betweenComments(address)
    const blocks = this.#extents.get(startOf(node))
    if (!blocks) return undefined
    if (node.type === 'heading') {
      const heads = blocks[1]?.kind === 'yaml' && !this.#extents.has(blocks[1].start) ? 2 : 1
      return {node, head: blocks.slice(0, heads), content: blocks.slice(heads), tail: []}
    }
    const close = hasCloser(node) ? blocks.length - 1 : blocks.length
    const first = 'children' in node ? node.children.find((child) => child.position) : undefined
    const contentStart = first ? startOf(first) : endOf(node)
    const open = blocks.findIndex(
      (block, index) => index > 0 && (index >= close || block.kind === 'raw' || block.start >= contentStart)
    )
    const heads = open < 0 ? blocks.length : open
    return {
      node,
      head: blocks.slice(0, heads),
      content: blocks.slice(heads, close),
      tail: blocks.slice(Math.max(heads, close))
    }
  }

  #betweenComments(address: string): Target | undefined {
    const blocks = blocksOfCommentRegion(this.#page, address) ?? []
    const node = blocks[0]?.node as Target['node'] | undefined
    return node && {node, head: blocks.slice(0, 1), content: blocks.slice(1, -1), tail: blocks.slice(-1)}
  }

  describeMiss(address: string): string {
    return `Cannot find \`${address}\` in the page${describeAddresses(this.#known, address)}`
  }
}

export const onOneLine = (text: string): string => text.replace(/\s+/g, ' ').trim().normalize()

/** A guard is the target's old text, with or without its heading or markers, as Markdown on one line or as plain words. */
export function guardHolds(page: BlockPage, target: Target, was: string): boolean {
  return [target.content, blocksOf(target)].some((blocks) => {
    const text = textOfRun(page, blocks)
    const words = blocks.map(({node}) => (node ? plainText(node) : '')).join(' ')
    return (
      [text, words].some((other) => onOneLine(other) === onOneLine(was)) ||
      meansTheSame(page, 'text', was, text)
    )
  })
}
