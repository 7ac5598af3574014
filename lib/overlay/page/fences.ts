/**
 * Overlay version 2 reads `:::` containers and GitHub's alerts. Hosts spell containers in several ways
 * (`:::tip[Title]`, `::: tip Title`), and no one parser extension knows them all. So each fence line is parsed as a
 * node of its own, and `groupBoxes` then makes a `box` of each opening line, its closing line and the blocks between.
 * A line without a partner stays a unit, so a page with a mistake in it can still be translated.
 */

import type {Nodes, RootContent} from 'mdast'
import type {Grammar, Marker} from '../../markers/grammar.js'
import {hasBlankLine} from '../../text/prefix.js'
import {createBlock, type PageBlock} from './block.js'

const opener = /^:{3,}[ \t]*[\p{L}{]/u
const closer = /^:{3,}$/
const alert = /^\[![A-Za-z]+\][+-]?(?:[ \t]|$)/
/** Boxes directly inside one another. Deeper ones stay single lines, which bounds the depth of an outline. */
const mostNested = 8

/** These nodes exist only in the trees that overlays read, so they are not registered with mdast. */
export function literalMarker(type: 'fenceOpen' | 'fenceClose' | 'math', lines: string[]): Marker {
  const text = lines.join('\n')
  return {role: 'leaf', text, below: lines.length - 1, node: {type, value: text} as unknown as RootContent}
}

export const fenceGrammar: Grammar = {
  name: 'fence',
  open({source}) {
    const hasAlerts = /> ?\[![A-Za-z]+\]/.test(source)
    if (!hasAlerts && !source.includes(':::')) return undefined
    const lines = hasAlerts ? source.split(/\r\n?|\n/) : []
    return {
      starts: hasAlerts ? ':[' : ':',
      match({text, line, column}) {
        const written = text.trimEnd()
        if (closer.test(written)) return literalMarker('fenceClose', [written])
        const opens =
          opener.test(written) || (alert.test(written) && startsQuote(lines, line - 1, column - 1))
        return opens ? literalMarker('fenceOpen', [written]) : undefined
      }
    }
  }
}

function startsQuote(lines: string[], index: number, column: number): boolean {
  const prefix = lines[index]?.slice(0, column) ?? ''
  const depthOf = (line: string): number =>
    (/^[\s>*+\d.)-]*/.exec(line)?.[0] ?? '').split(/>(?<![\w-]>)/).length
  return /> ?$/.test(prefix) && (/[*+.)-]/.test(prefix) || depthOf(lines[index - 1] ?? '') < depthOf(prefix))
}

/** The opening line of a container or an alert, as its words and the syntax around them. `title` may be empty. */
export function splitTitle(text: string): {before: string; title: string; after: string} {
  const [, before = '', title = '', after = ''] = /^(:+[ \t]*[\p{L}\p{N}_-]+\[)(.*)(\](?:\{.*\})?)$/u.exec(
    text
  ) ??
    /^((?::+[ \t]*[\p{L}\p{N}_-]*|\[![A-Za-z]+\][+-]?)[ \t]*)(.*?)([ \t]*(?<!\{)\{[^{}]*\})?$/u.exec(
      text
    ) ?? ['', '', text]
  return {before, title, after}
}

const isType = (node: Nodes | undefined, type: string): boolean => node?.type === type

/** The number of colons of a fence line, or 0 for any other block. */
function fenceLength(source: string, {node, start, end}: PageBlock): number {
  if (!isType(node, 'fenceOpen') && !isType(node, 'fenceClose')) return 0
  return /^:*/.exec(source.slice(start, end))?.[0].length ?? 0
}

/** Puts the children of `parent` that stand between two fence lines into a box. */
export function groupBoxes(source: string, parent: PageBlock): void {
  if (!parent.children.some(({kind}) => kind === 'title')) return
  const grouped: PageBlock[] = []
  const open: {index: number; length: number}[] = []
  for (const [position, block] of parent.children.entries()) {
    const length = fenceLength(source, block)
    const closes = length > 0 && block.kind !== 'title'
    const exact = closes ? open.findLastIndex((fence) => fence.length === length) : -1
    const depth = exact < 0 && closes ? open.findLastIndex((fence) => fence.length < length) : exact
    const [fence] = depth < 0 ? [] : open.splice(depth)
    if (!fence) {
      if (length > 0 && !closes && open.length < mostNested) open.push({index: grouped.length, length})
      grouped.push(block)
      continue
    }
    const children = grouped.splice(fence.index)
    const title = children[0] as PageBlock
    const box = {...createBlock('box', title.start, block.end, title.prefix, parent), children}
    for (const child of children) child.parent = box
    const spacing = spacingOf(source, {
      before: [grouped.at(-1), box],
      top: [title, children[1] ?? block],
      bottom: [children.at(-1), block],
      after: [box, parent.children[position + 1]]
    })
    grouped.push(Object.assign(box, {settings: {spacing}}))
  }
  parent.children = grouped
  const [first, second] = grouped
  if (parent.kind === 'quote' && first?.kind === 'title')
    parent.settings = {spacing: spacingOf(source, {top: [first, second]})}
}

/**
 * The names of the sides on which a fence has a blank line. To a host that knows no containers, these lines decide
 * where paragraphs end, so an overlay keeps those of its copy.
 */
function spacingOf(source: string, sides: Record<string, (PageBlock | undefined)[]>): string {
  return Object.entries(sides)
    .filter(([, [above, below]]) => !above?.end || !below || hasBlankLine(source, above.end, below.start))
    .map(([side]) => side)
    .join(' ')
}
