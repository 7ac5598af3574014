import type {Nodes, Root} from 'mdast'
import {endOfLine, lineStart} from '../text/lines.js'
import {columnAt, skipPrefix} from '../text/prefix.js'
import {isRegion, type Region} from '../tree/nodes.js'
import {startOf} from '../tree/positions.js'
import {
  childrenOf,
  holdsLines,
  isBlankSection,
  isLabel,
  type ParsedText,
  type Span,
  Spelling
} from './spelling.js'

const endsWithContent: ReadonlySet<string> = new Set(['list', 'listItem', 'footnoteDefinition'])

/** Gives each node of a freshly parsed tree its spelling. */
export function recordSpellings(tree: Root, source: ParsedText): void {
  recordBlock(tree, source, '', [])
}

function attach(node: Nodes, source: ParsedText, prefix: string): Spelling {
  const spelling = new Spelling(node, source, prefix)
  node.data = Object.assign(node.data ?? {}, {spelling})
  return spelling
}

function recordInline(node: Nodes, source: ParsedText, prefix: string): Spelling {
  const spelling = attach(node, source, prefix)
  spelling.children = childrenOf(node)?.map((child) => recordInline(child, source, prefix))
  return spelling
}

/** Adds the block to `siblings`, or for a region its markers and its blocks. */
function recordBlock(node: Nodes, source: ParsedText, prefix: string, siblings: Span[]): Spelling {
  if (isLabel(node)) return recordInline(node, source, prefix)
  if (isRegion(node)) return recordRegion(node, source, prefix, siblings)
  const spelling = (holdsLines(node) ? attach : recordInline)(node, source, prefix)
  if (spelling.start < 0) return spelling
  spelling.start = withIndent(source.text, spelling.start, prefix)
  link(siblings, spelling)
  if (!holdsLines(node)) return spelling

  spelling.indent = indentOf(node, spelling)
  spelling.children = childrenOf(node)?.map((child, index) => {
    const recorded = recordBlock(child, source, prefix + spelling.indent, spelling.content)
    if (index > 0) return recorded
    if (node.type === 'table') spelling.open = link(spelling.content, lineBelow(recorded))
    // GFM leaves a task's box in the position of its paragraph, unless plain text follows the box.
    else if (node.type === 'listItem' && typeof node.checked === 'boolean')
      recorded.start = Math.max(recorded.start, recorded.children?.[0]?.start ?? 0)
    return recorded
  })
  // In a quote, the position of a list can take in the blank line below it.
  if (endsWithContent.has(node.type)) spelling.end = spelling.content.at(-1)?.end ?? spelling.end
  return spelling
}

function recordRegion(node: Region, source: ParsedText, prefix: string, siblings: Span[]): Spelling {
  const spelling = attach(node, source, prefix)
  const {text} = source
  if (isBlankSection(node)) return spelling
  const {open, close} = (spelling.start >= 0 && node.data?.marker) || {}
  const marker = (start: number, end: number): Span =>
    link(siblings, {source, kind: 'marker', start: withIndent(text, start, prefix), end, prefix})
  const isOneMarker = node.type === 'rawBlock' || node.data?.value !== undefined
  if (open)
    spelling.open = marker(
      spelling.start,
      isOneMarker ? spelling.end : endOfMarker(text, spelling.start, open)
    )
  spelling.children = childrenOf(node)?.map((child) => recordBlock(child, source, prefix, siblings))
  if (close && !isOneMarker)
    spelling.close = marker(text.lastIndexOf(close, spelling.end - close.length), spelling.end)
  return spelling
}

function link(siblings: Span[], span: Span): Span {
  span.previous = siblings.at(-1)
  if (span.previous) span.previous.next = span
  siblings.push(span)
  return span
}

function startOfNextLine(text: string, offset: number): number {
  const end = endOfLine(text, offset)
  return end + (text.startsWith('\r\n', end) ? 2 : 1)
}

/** A marker of one line may have text after it. A longer one ends with its last line. */
function endOfMarker(text: string, start: number, marker: string): number {
  const below = marker.split('\n').slice(1)
  if (below.length === 0) return Math.min(start + marker.length, endOfLine(text, start))
  return endOfLine(
    text,
    below.reduce((offset) => startOfNextLine(text, offset), start)
  )
}

function lineBelow({source, end, prefix}: Span): Span {
  const start = skipPrefix(source.text, startOfNextLine(source.text, end), prefix).offset
  return {source, kind: 'delimiterRow', start, end: endOfLine(source.text, start), prefix}
}

/** The lines of a list item or a fence are indented against its first, so a block has to move with its indent. */
function withIndent(text: string, start: number, prefix: string): number {
  if (text[start - 1] !== ' ' && text[start - 1] !== '\t') return start
  const {offset} = skipPrefix(text, lineStart(text, start), prefix)
  return offset < start && text.slice(offset, start).trim() === '' ? offset : start
}

const itemMarker = /(\d+[.)]|[-+*])[\t ]*(?=([^\r\n]?))/y

function indentOf(node: Nodes, {source: {text}, start, prefix}: Spelling): string {
  if (node.type === 'root' || node.type === 'list' || node.type === 'table') return ''
  const spacesTo = (offset: number): string =>
    ' '.repeat(Math.max(0, columnAt(text, offset) - columnAt(text, start)))
  if (node.type === 'blockquote') return `${spacesTo(startOf(node))}> `
  if (node.type === 'footnoteDefinition') return '    '
  if (node.type === 'listItem') {
    itemMarker.lastIndex = startOf(node)
    const [whole = '', marker = '', content] = itemMarker.exec(text) ?? []
    const least = `${spacesTo(startOf(node) + marker.length)} `
    const written = spacesTo(startOf(node) + whole.length)
    // More than four spaces after the marker start indented code.
    return content && written.length < least.length + 4 ? written : least
  }
  const first = childrenOf(node)?.find((child) => !isLabel(child))
  return first?.position
    ? text.slice(withIndent(text, startOf(first), prefix), startOf(first)).replace(/\t/g, '    ')
    : ''
}
