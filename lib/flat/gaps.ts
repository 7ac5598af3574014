import type {List, Nodes, Parents} from 'mdast'
import type {State} from 'mdast-util-to-markdown'
import {originOf} from '../messages/origin.js'
import type {Changes} from './changes.js'
import {type Copier, plainText, type Stretch} from './copier.js'
import {type Span, spellingOf} from './spelling.js'

/** A block or a marker, as it is written among its siblings. */
export interface Piece {
  node: Nodes
  text: string
  /** Where it stood in its source, if the space around it there may be used. */
  span?: Span | undefined
}

const containers = ['list', 'blockquote', 'footnoteDefinition']
const blankLine = /\n.*\n/
const isLineBreak = (gap: string): boolean => gap.includes('\n') && gap.trim() === ''

/** As remark-rehype decides whether the items of a list get paragraphs. */
export function isLoose({spread, children}: List): boolean {
  return Boolean(spread) || children.some((item) => item.spread ?? item.children.length > 1)
}

/**
 * The space between two pieces. Neighbours in one source keep theirs. Where an import or an overlay has come between,
 * the page's own space on one side is used if it keeps the two apart, and otherwise the least space that does.
 */
export function gapBetween(
  [left, right]: [Piece, Piece],
  parent: Parents,
  prefix: string,
  {changes, copier, state}: {changes: Changes; copier: Copier; state: State}
): string {
  const shared = left.span && right.span && left.span.next === right.span && after(left.span, right.span)
  const isInPlace = shared && shared.prefix === prefix
  if (!isInPlace && wouldLoosen(left.node, right.node, prefix)) return copier.place('\n', prefix, true)

  const needsBlank = needsBlankLine(left.node, right.node, parent, state)
  const isStillRight = (gap: string): boolean => {
    if (!isLineBreak(gap)) return true
    if (blankLine.test(gap)) return needsBlank || !wasImportedInto(parent, left)
    return !(parent.type === 'listItem' && changes.isRewritten(parent)) && !mayRunOn(left, right, changes)
  }
  const gap = shared && isStillRight(plainText(shared)) ? shared : gapOfPage(left, right, parent, needsBlank)
  return gap ? copier.copy(gap, prefix, true) : copier.place(needsBlank ? '\n\n' : '\n', prefix, true)
}

/** The space that followed `left` or came before `right` on the page, if it suits the two. */
function gapOfPage(left: Piece, right: Piece, parent: Parents, needsBlank: boolean): Stretch | undefined {
  const [above, below] = [left, right].map(({node, span}) => (originOf(node) ? undefined : span))
  for (const [first, second] of [
    [above, above?.next],
    [below?.previous, below]
  ]) {
    if (!first || !second) continue
    const gap = after(first, second)
    const text = plainText(gap)
    // This is the case where an overlay has replaced a block by one of its kind.
    const isSamePair = first.kind === above?.kind && second.kind === below?.kind && !('spread' in parent)
    if (isLineBreak(text) && (isSamePair || needsBlank === blankLine.test(text))) return gap
  }
  return undefined
}

/** A blank line that comes with a partial would loosen the list item that imports it. */
function wasImportedInto(parent: Parents, {node, span}: Piece): boolean {
  if (parent.type !== 'listItem' || !originOf(node)) return false
  return !spellingOf(parent)?.content.some((own) => own === span)
}

/** A list or a quote that now ends in a paragraph would take a line of text below it into that paragraph. */
function mayRunOn(left: Piece, right: Piece, changes: Changes): boolean {
  const isText =
    ['paragraph', 'heading', 'table', 'definition'].includes(right.node.type) && !/^ *#+\s/.test(right.text)
  return isText && containers.includes(left.node.type) && !changes.isUnchanged(left.node)
}

/** Inside a quote, remark takes a list for loose if a blank line and another container follow it. */
function wouldLoosen(left: Nodes, right: Nodes, prefix: string): boolean {
  return left.type === 'list' && containers.includes(right.type) && prefix.includes('>')
}

function after({source, end, prefix}: Span, next: Span): Stretch {
  return {source, start: end, end: next.start, prefix}
}

function needsBlankLine(left: Nodes, right: Nodes, parent: Parents, state: State): boolean {
  if (parent.type === 'table') return false
  if (parent.type === 'list') return isLoose(parent)
  // Any line of text under a table is another row.
  if (left.type === 'table' && !['code', 'heading', 'list', 'blockquote'].includes(right.type)) return true
  if (right.type === 'table' && containers.includes(left.type)) return true
  for (const join of state.join.toReversed()) {
    const lines = join(left as never, right as never, parent as never, state)
    if (lines !== undefined && lines !== null) return lines !== 0
  }
  return true
}
