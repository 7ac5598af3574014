import type {Nodes, Parents} from 'mdast'
import {endOfLine, lineStart} from '../../text/lines.js'
import {columnAt, withoutPrefix} from '../../text/prefix.js'
import {createBlock, type PageBlock} from './block.js'

export const itemMarker = /^(\d{0,9})([-+*.)])([ \t]*)/

/** Fills in a container's settings and the prefix of its content. Gives the range of its content, or nothing if it is one unit. */
export function describeContainer(
  source: string,
  block: PageBlock,
  node: Nodes
): {start: number; end: number} | undefined {
  const {children} = node as Parents
  const first = children[0]?.position
  const last = children.at(-1)?.position
  if (!first || !last) return
  const [start = 0, end = 0] = [first.start.offset, last.end.offset]
  const marker = itemMarker.exec(source.slice(block.start, block.start + 20))

  if (node.type === 'blockquote') block.inner = `${block.prefix}> `
  if (node.type === 'footnoteDefinition') block.inner = `${block.prefix}    `
  if (node.type === 'list') {
    block.inner = block.parent?.inner ?? ''
    block.settings = {start: node.ordered ? (node.start ?? 1) : null}
  }
  if (node.type === 'table') {
    const after = withoutPrefix(
      source.slice(endOfLine(source, start), children[1]?.position?.end.offset ?? block.end),
      block.prefix
    )
    block.settings = {align: after.split('\n')[1]?.trim() ?? ''}
  }
  if (node.type === 'listItem' && marker) {
    const content = block.start + marker[0].length
    const bare = marker[0].trimEnd().length
    const gap = columnAt(source, content) - columnAt(source, block.start) - bare
    block.inner =
      block.prefix + ' '.repeat(bare + (gap > 4 || content >= endOfLine(source, block.start) ? 1 : gap))
    block.settings = {checked: node.checked ?? null}
    const box = typeof node.checked === 'boolean' && /^\[[ xX\t]\][ \t]*/.exec(source.slice(content, end))
    if (box) return {start: Math.max(start, content + box[0].length), end}
  }
  if ((node.type as string) === 'mdxJsxFlowElement') {
    if (first.start.line === node.position?.start.line || last.end.line === node.position?.end.line) return
    const tag = source.slice(block.start, lineStart(source, start))
    const quotes = block.prefix.split('>').length - 1
    const lines = tag.split(/(?<=\n|\r(?!\n))/)
    while (lines.length > 1 && (lines.at(-1) ?? '').replace(/\s/g, '') === '>'.repeat(quotes)) lines.pop()
    const tagEnd = block.start + lines.join('').trimEnd().length
    if (source[tagEnd - 1] !== '>') return
    block.children.push(createBlock('tag', block.start, tagEnd, block.prefix, block))
    block.inner = block.parent?.inner ?? ''
  }
  return {start, end}
}
