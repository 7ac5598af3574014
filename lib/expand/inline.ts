import type {Paragraph, Parents, PhrasingContent, Root, RootContent} from 'mdast'
import {error, type Problem, warning} from '../messages/problem.js'
import {placedAs} from '../tree/positions.js'
import {descendants} from '../tree/walk.js'
import {ImportError} from './importer.js'
import {isShown, withoutRegions} from './meaning/shown.js'

const blockNames: Readonly<Record<string, string>> = {
  blockquote: 'a quote',
  code: 'a code block',
  heading: 'a heading',
  html: 'a block of HTML',
  list: 'a list',
  mdxJsxFlowElement: 'a block of JSX',
  table: 'a table'
}

/** Gives the one paragraph that a directive inside text may import. Regions around it and comments are left out. */
export function onlyParagraph(nodes: RootContent[]): Paragraph {
  const blocks = withoutRegions(nodes).filter(isShown)
  const [first] = blocks
  if (first?.type === 'paragraph' && blocks.length === 1) return first
  let found = first ? (blockNames[first.type] ?? `a \`${first.type}\` node`) : 'an empty selection'
  if (blocks.length > 1) found = `${blocks.length} blocks`
  let hint = first ? '; `::include` on a line of its own imports blocks' : ''
  if (first?.type === 'heading' && blocks.length === 2) hint = '; `heading=drop` leaves out the heading'
  if (first?.type === 'code' && !first.data?.origin?.position) hint = '; `as=markdown` reads the file as text'
  const reason = `Cannot include ${found} inside a line of text, expected a selection of exactly one paragraph${hint}`
  throw new ImportError(error('include-inline', reason))
}

/** What a directive inside text stands for. */
export interface InlineResult {
  /** One paragraph, or nothing for a missing optional file. */
  nodes: RootContent[]
  report(problem: Problem): void
}

/**
 * Replaces each directive by the content of its paragraph. This comes last, because the steps before it read a
 * paragraph's text by its offsets in one file.
 */
export function replaceInline(tree: Root, results: ReadonlyMap<RootContent, InlineResult>): void {
  const stack = results.size > 0 ? [{parent: tree as Parents, isOneLine: false, inLink: false}] : []
  for (let top = stack.pop(); top; top = stack.pop()) {
    const {parent} = top
    const isOneLine = top.isOneLine || parent.type === 'heading' || parent.type === 'tableCell'
    const inLink = top.inLink || isLink(parent)
    const replace = (node: RootContent): RootContent | RootContent[] => {
      const result = results.get(node)
      if (!result) return node
      const [paragraph] = result.nodes
      if (paragraph?.type !== 'paragraph') return []
      if (isOneLine) putOnOneLine(paragraph)
      if (inLink) unwrapLinks(paragraph, result.report)
      return paragraph.children.flatMap(replace)
    }
    if (parent.children.some((node) => results.has(node)))
      parent.children = (parent.children as RootContent[]).flatMap(replace) as never
    for (const node of parent.children) if ('children' in node) stack.push({parent: node, isOneLine, inLink})
  }
}

function isLink({type}: {type: string}): boolean {
  return type === 'link' || type === 'linkReference'
}

/** Markdown cannot write a line end in a heading or a cell. */
function putOnOneLine(paragraph: Paragraph): void {
  for (const node of descendants([paragraph])) {
    if ('value' in node && !node.type.startsWith('mdx')) node.value = node.value.replace(/\r\n?|\n/g, ' ')
    if (!('children' in node)) continue
    node.children = node.children.map((child: RootContent) =>
      child.type === 'break' ? placedAs({type: 'text', value: ' '}, child) : child
    ) as never
  }
}

function unwrapLinks(paragraph: Paragraph, report: InlineResult['report']): void {
  const nodes = descendants([paragraph])
  if (!nodes.some(isLink)) return
  const reason = 'Unexpected link in text that is included inside a link, so only its text is kept'
  report(warning('include-inline', reason))
  for (const node of nodes) {
    if (!('children' in node)) continue
    node.children = (node.children as PhrasingContent[]).flatMap((child) =>
      isLink(child) && 'children' in child ? child.children : child
    ) as never
  }
}
