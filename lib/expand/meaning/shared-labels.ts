import type {Nodes, PhrasingContent, ReferenceType, RootContent} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {normalizeIdentifier} from 'micromark-util-normalize-identifier'
import {placedAs} from '../../tree/positions.js'
import {descendants} from '../../tree/walk.js'
import {type Bracket, type InlinePiece, joinPieces, splitAtBrackets} from './brackets.js'
import {keyOf, type Labelled} from './labels.js'

/** Imported definitions, by the key that they have in their own file. */
export type SharedDefinitions = Map<string, Labelled>

const longestLabel = 999

export function hasBrackets(node: Nodes): boolean {
  return node.type === 'text' && node.value.includes(']')
}

/**
 * Makes references of the `[label]`s among `nodes` that remark left as text, as it knew no definition for them.
 * Parsing again would undo what earlier plugins did, so CommonMark's rule for brackets is applied to the tree.
 */
export function linkSharedLabels(nodes: RootContent[], source: string, shared: SharedDefinitions): void {
  if (shared.size === 0) return
  const inLinks = new Set(nodes.filter(isLink).flatMap((link) => descendants([link])))
  for (const parent of nodes.toReversed()) {
    if (!('children' in parent) || parent.type === 'leafDirective' || !parent.children.some(hasBrackets))
      continue
    const pieces = (parent.children as PhrasingContent[]).flatMap((node) =>
      node.type === 'text' ? splitAtBrackets(node, source) : node
    )
    const linked = link(pieces, source, shared, inLinks.has(parent))
    if (linked) parent.children = joinPieces(linked) as never
  }
}

function isLink(node: {type: string}): boolean {
  return node.type === 'link' || node.type === 'linkReference'
}

function link(
  pieces: InlinePiece[],
  source: string,
  shared: SharedDefinitions,
  inLink: boolean
): InlinePiece[] | undefined {
  const output: InlinePiece[] = []
  const openers: number[] = []
  /** Links do not nest, so no `[` before this index can start one. */
  let lastLink = inLink ? Number.POSITIVE_INFINITY : -1
  let changed = false

  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index] as InlinePiece
    const start = piece.type === 'bracket' && piece.value === ']' ? openers.pop() : undefined
    if (start === undefined || piece.type !== 'bracket') {
      if (piece.type === 'bracket' && piece.value !== ']') openers.push(output.length)
      if (isLink(piece)) lastLink = Math.max(lastLink, output.length)
      output.push(piece)
      continue
    }
    const opener = output[start] as Bracket
    const second = secondLabel(pieces, index + 1, source)
    const own =
      output.length - start > longestLabel ? '' : labelOf(opener, output.slice(start + 1), piece, source)
    const isImage = opener.value === '!['
    const footnote = own.startsWith('^') && !isImage ? shared.get(keyFor(own)) : undefined
    const label = footnote ? own.slice(1) : second?.label || own
    const definition = footnote ?? (label.startsWith('^') ? undefined : shared.get(keyFor(label)))
    if (!definition || (!isImage && !footnote && start < lastLink)) {
      output.push(piece)
      continue
    }

    const children = joinPieces(output.splice(start).slice(1))
    const isRenamed = keyOf(definition) !== keyFor(footnote ? own : label)
    const referenceType: ReferenceType =
      isRenamed || second?.label ? 'full' : second ? 'collapsed' : 'shortcut'
    const names = {identifier: definition.identifier, label: isRenamed ? definition.label : label}
    let node: PhrasingContent = {type: 'linkReference', ...names, referenceType, children}
    if (footnote) node = {type: 'footnoteReference', ...names}
    else if (isImage) node = {type: 'imageReference', ...names, referenceType, alt: textOf(children)}
    else lastLink = output.length
    output.push(placedAs(node, opener.from))
    if (second && !footnote) index = second.end
    changed = true
  }
  return changed ? output : undefined
}

/** Reads the `[label]` or `[]` that starts at `index`, if there is one. */
function secondLabel(
  pieces: InlinePiece[],
  index: number,
  source: string
): {label: string; end: number} | undefined {
  const opener = pieces[index]
  if (opener?.type !== 'bracket' || opener.value !== '[') return undefined
  let end = index + 1
  while (end < pieces.length && pieces[end]?.type !== 'bracket') end++
  const closer = pieces[end]
  if (closer?.type !== 'bracket' || closer.value !== ']') return undefined
  return {label: labelOf(opener, pieces.slice(index + 1, end), closer, source), end}
}

/** A label is matched as written, with its backticks and its straight quotes. */
function labelOf(opener: Bracket, content: InlinePiece[], closer: Bracket, source: string): string {
  if (opener.offset === undefined || closer.offset === undefined)
    return content
      .map((piece) => (piece.type === 'inlineCode' ? `\`${piece.value}\`` : textOf(piece)))
      .join('')
  if (closer.offset - opener.offset > longestLabel) return ''
  return source.slice(opener.offset + 1, closer.offset).replace(/[\r\n][\s>]*/g, ' ')
}

function keyFor(label: string): string {
  return normalizeIdentifier(label).toLowerCase()
}
