import type {Nodes, Parents, Root} from 'mdast'
import {hasMdxStatement} from '../../parse/looks-like-mdx.js'
import {withoutBom} from '../../text/decode.js'
import {lineStart} from '../../text/lines.js'
import {columnAt, hasBlankLine, skipPrefix} from '../../text/prefix.js'
import {isRegion} from '../../tree/nodes.js'
import {endOf, startOf} from '../../tree/positions.js'
import {type BlockPage, blocksBelow, createBlock, type PageBlock} from './block.js'
import {groupBoxes} from './fences.js'
import {nameBlocks} from './identity.js'
import {hasCloser, readMarkers} from './markers.js'
import {describeContainer} from './settings.js'
import {type PageSyntax, parseMarkdown} from './syntax.js'
import {readFields, startsWithToml} from './toml-block.js'
import {readKeys} from './yaml-block.js'

/** Part of stored format 1. Any other node is a `p`, as it is to a parser without its extension. */
const kinds: Record<string, string> = {
  blockquote: 'quote',
  code: 'code',
  definition: 'def',
  footnoteDefinition: 'note',
  html: 'html',
  list: 'list',
  listItem: 'item',
  mdxFlowExpression: 'expr',
  mdxJsxFlowElement: 'jsx',
  mdxjsEsm: 'esm',
  table: 'table',
  tableRow: 'row',
  thematicBreak: 'rule'
}
const kindsOfVersion2: Record<string, string> = {
  ...kinds,
  fenceOpen: 'title',
  fenceClose: 'marker',
  math: 'math'
}
const containers = new Set(['quote', 'note', 'list', 'item', 'table', 'jsx'])
/** A container deeper than this is one unit. */
const depthLimit = 100
/** Fence lines in more containers than this are not grouped into boxes. */
const boxDepthLimit = 10

/** What stays the same while one page is read. */
interface Reading {
  source: string
  kinds: Record<string, string>
}

/** `bare` is a page whose front matter was taken off. */
export function parsePage(text: string, syntax: PageSyntax, bare = false): BlockPage {
  const source = withoutBom(text)
  const tree = parseMarkdown(source, syntax, bare)
  if (syntax.format) return readPage(source, tree, syntax)
  if (hasMdxStatement(tree, source)) {
    try {
      return parsePage(source, {...syntax, format: 'mdx'}, bare)
    } catch {
      // It only looked like MDX.
    }
  }
  return readPage(source, tree, {...syntax, format: 'md'})
}

export function readPage(source: string, tree: Root, syntax: PageSyntax): BlockPage {
  const root = createBlock('root', 0, source.length, '')
  const first = tree.children[0]
  const hasMatter = first?.type === 'yaml' && startOf(first) >= 0
  const matter = createBlock('matter', hasMatter ? startOf(first) : 0, hasMatter ? endOf(first) : 0, '', root)
  if (hasMatter && startsWithToml(source)) readFields(source, matter)
  else if (hasMatter) readKeys(source, matter, 'key')
  root.children.push(matter)
  const reading = {source, kinds: syntax.version === 1 ? kinds : kindsOfVersion2}
  readChildren(reading, root, tree.children.slice(hasMatter ? 1 : 0), matter.end, source.length, 0)
  const leaves = blocksBelow(root).filter((block) => block.children.length === 0 && block !== matter)
  const page = {source, syntax, tree, root, matter, leaves}
  nameBlocks(page)
  return page
}

function readChildren(
  reading: Reading,
  parent: PageBlock,
  nodes: Nodes[],
  from: number,
  to: number,
  depth: number
): void {
  const {source} = reading
  const fenced = new Set<number>()
  const hasMarkers = parent.kind !== 'list' && parent.kind !== 'table'
  let covered = from
  const coverTo = (offset: number): void => {
    if (hasMarkers) readMarkers(source, parent, covered, offset, fenced)
    covered = offset
  }

  const pending = nodes.toReversed()
  for (let node = pending.pop(); node; node = pending.pop()) {
    const {type} = node
    const isData = isRegion(node) && (node.type === 'rawBlock' || node.data?.value !== undefined)
    if (type === 'metaBlock' || (node.type === 'section' && node.data?.marker?.syntax === 'section'))
      fenced.add(startOf(node))
    if (type === 'metaBlock') continue
    if (isRegion(node) && 'children' in node && !isData) {
      for (const child of node.children.toReversed()) pending.push(child)
    } else if (endOf(node) > covered && endOf(node) <= source.length) {
      const start = Math.max(covered, startOf(node))
      coverTo(start)
      if (isData) readData(source, parent, node)
      else parent.children.push(readBlock(reading, parent, node, start, depth))
      covered = Math.max(start, parent.children.at(-1)?.end ?? start)
    }
  }
  coverTo(Math.max(covered, to))
  if (depth < boxDepthLimit) groupBoxes(source, parent)
}

/** A raw block or a JSON segment: its markers, and its body as one unit. */
function readData(source: string, parent: PageBlock, node: Nodes): void {
  const first = parent.children.length
  readMarkers(source, parent, startOf(node), endOf(node), new Set())
  const closers = isRegion(node) && hasCloser(node) ? 1 : 0
  const body = parent.children.splice(first + 1, parent.children.length - first - 1 - closers)
  const [head, tail] = [body[0], body.at(-1)]
  if (!head || !tail) return
  const start = skipPrefix(source, lineStart(source, head.start), parent.inner).offset
  parent.children.splice(first + 1, 0, {...createBlock('raw', start, tail.end, parent.inner, parent), node})
}

function readBlock(reading: Reading, parent: PageBlock, node: Nodes, from: number, depth: number): PageBlock {
  const {source, kinds} = reading
  const kind =
    node.type === 'heading' ? `h${node.depth}` : Object.hasOwn(kinds, node.type) ? kinds[node.type] : 'p'
  let start = from
  let end = endOf(node)
  // remark starts a setext heading at the definitions above it, and some paragraphs at their check box.
  if (from > startOf(node)) while (start < end && /[\s>]/.test(source.charAt(start))) start++
  while (end > start && /[\r\n]/.test(source.charAt(end - 1))) end--

  const block = createBlock(kind ?? 'p', start, end, prefixAt(source, parent, start), parent)
  block.node = node
  if (!containers.has(block.kind) || depth >= depthLimit) return block

  const {children} = node as Parents
  const content = describeContainer(source, block, node)
  if (!content) return block
  readChildren(reading, block, children, content.start, content.end, depth + 1)
  const last = block.children.at(-1)
  if (last && block.kind !== 'quote' && block.kind !== 'jsx' && block.kind !== 'table') block.end = last.end
  if (block.kind === 'list') block.inner = block.prefix
  if (block.kind === 'jsx') block.inner = block.children[1]?.prefix ?? block.prefix
  if (block.settings && (block.kind === 'list' || block.kind === 'item')) {
    block.settings.loose = block.children.some(
      (child, index) => index > 0 && hasBlankLine(source, block.children[index - 1]?.end ?? 0, child.start)
    )
  }
  return block
}

/** The parent's prefix, and the block's own indentation. */
function prefixAt(source: string, parent: PageBlock, start: number): string {
  if (start === parent.start && parent.parent) return parent.prefix
  const line = lineStart(source, start)
  if (line <= parent.start && parent.parent) {
    const gap = parent.kind === 'quote' ? columnAt(source, start) - columnAt(source, parent.start) - 2 : 0
    return parent.inner + ' '.repeat(Math.max(0, gap))
  }
  if (line === start) return parent.inner
  const {offset, spare} = skipPrefix(source, line, parent.inner)
  return (
    parent.inner + ' '.repeat(offset > start ? 0 : spare + columnAt(source, start) - columnAt(source, offset))
  )
}

/** Gives nothing for MDX that does not parse. */
export function tryToParsePage(text: string, syntax: PageSyntax): BlockPage | undefined {
  try {
    return parsePage(text, syntax)
  } catch {
    return undefined
  }
}
