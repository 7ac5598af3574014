/**
 * Cuts an entry's text into words and markup. Only the words go to an engine. The markup stays here as it is written,
 * and comes back letter for letter in the place that the answer gives it.
 */

import type {Nodes} from 'mdast'
import {decodeString} from 'micromark-util-decode-string'
import {parseEntities} from 'parse-entities'
import {type BlockPage, isHeading, parseAlone} from '../../overlay/index.js'
import {descendants} from '../../tree/walk.js'
import {completeMarks, type Mark, marksOfNodes, type Spelling} from './marks.js'

export interface Words {
  type: 'words'
  /** The text as a reader sees it, without escapes. */
  value: string
}

export interface Literal {
  type: 'literal'
  written: string
  /** It lays the text out, and holds the white space on both its sides. */
  isBoundary: boolean
}

/** Markup around words, such as a link or emphasis. */
export interface Group {
  type: 'group'
  open: string
  close: string
  children: Piece[]
}

export type Piece = Words | Literal | Group

export interface CutText {
  /** The layout before the first piece and after the last, which an engine need not see. */
  before: string
  after: string
  pieces: Piece[]
  /** The types of all nodes that the text parses into, sorted. A translation must have the same. */
  shape: string
}

export const spellingOf = (kind: string): Spelling =>
  kind === 'string' ? 'plain' : kind === 'html' || kind === 'attribute' ? 'html' : 'markdown'

/** Whether a text of this kind stands inside a line, where `1.` starts no list. */
export const isInsideLine = (kind: string): boolean =>
  isHeading({kind}) || kind === 'cell' || kind === 'title'

export const decodeReferences = (text: string): string => parseEntities(text, {nonTerminated: false})

const decoders: Record<Spelling, (text: string) => string> = {
  markdown: decodeString,
  html: decodeReferences,
  plain: String
}

/** `kind` is that of the entry's unit. Throws if the text is MDX that does not parse. */
export function cutText(page: BlockPage, kind: string, text: string): CutText {
  const spelling = spellingOf(kind)
  const lead = isInsideLine(kind) ? 'a ' : ''
  const nodes = spelling === 'markdown' ? parseAlone(page, 'p', lead + text) : []
  const shift = (nodes[0]?.position?.start.offset ?? 0) + lead.length - (lead + text).search(/[^ \t\n]/)
  const marks = completeMarks(text, spelling, spelling === 'markdown' ? marksOfNodes(text, nodes, shift) : [])
  const written = nest(text, marks, labelsOf(text, descendants(nodes), shift))
  const pieces = tidy(written, decoders[spelling])
  const boundaryAt = (index: number): string => {
    const piece = pieces.at(index)
    return piece?.type === 'literal' && piece.isBoundary && pieces.splice(index, 1) ? piece.written : ''
  }
  const types = descendants(nodes).flatMap(({type}) => (type === 'text' ? [] : type))
  return {before: boundaryAt(0), after: boundaryAt(-1), pieces, shape: types.sort().join(' ')}
}

/** A reference such as `[guide]` needs a label of its own once its words change. These closing marks go by their end. */
function labelsOf(text: string, nodes: readonly Nodes[], shift: number): Map<number, string> {
  return new Map(
    nodes.flatMap((node) => {
      if (!('referenceType' in node) || node.referenceType === 'full') return []
      const [start, end] = [node.position?.start.offset ?? 0, node.position?.end.offset ?? 0]
      return [[end - shift, `]${text.slice(start - shift, end - shift).replace(/^!|\[\]$/g, '')}`]]
    })
  )
}

/** Pairs the marks. One that has no partner becomes a boundary. Words are still as they are written. */
function nest(text: string, marks: readonly Mark[], labels: ReadonlyMap<number, string>): Piece[] {
  const pieces: Piece[] = []
  const opened: {mark: Mark; index: number}[] = []
  const literal = (start: number, end: number, isBoundary = false): Literal => ({
    type: 'literal',
    written: text.slice(start, end),
    isBoundary
  })
  let done = 0
  for (const mark of marks) {
    if (mark.start > done) pieces.push({type: 'words', value: text.slice(done, mark.start)})
    done = mark.end
    if (mark.role === 'open') opened.push({mark, index: pieces.length})
    const depth = mark.role === 'close' ? opened.findLastIndex((open) => open.mark.name === mark.name) : -1
    const [partner] = depth < 0 ? [] : opened.splice(depth)
    if (!partner || (mark.isBoundary && !partner.mark.holdsCode)) {
      pieces.push(literal(mark.start, mark.end, mark.role !== 'literal' || mark.isBoundary))
      continue
    }
    const {start, end, holdsCode} = partner.mark
    const children = pieces.splice(partner.index).slice(1)
    const close = labels.get(mark.end) ?? text.slice(mark.start, mark.end)
    if (holdsCode || !holdsLetters(children)) pieces.push(literal(start, mark.end, mark.isBoundary))
    // An element around whole lines is layout too.
    else if ([children[0], children.at(-1)].some(isLineBreak))
      pieces.push(literal(start, end, true), ...children, {type: 'literal', written: close, isBoundary: true})
    else pieces.push({type: 'group', open: text.slice(start, end), close, children})
  }
  if (done < text.length) pieces.push({type: 'words', value: text.slice(done)})
  const code = opened.find(({mark}) => mark.holdsCode)
  return code ? [...pieces.slice(0, code.index), literal(code.mark.start, text.length, true)] : pieces
}

const isLineBreak = (piece: Piece | undefined): boolean => piece?.type === 'literal' && piece.written === '\n'

/** Decodes the words, and makes one piece of boundaries that follow each other, with the white space around them. */
function tidy(pieces: readonly Piece[], decode: (text: string) => string): Piece[] {
  const tidied: Piece[] = []
  const addBoundary = (written: string): void => {
    const last = tidied.at(-1)
    if (isBoundary(last)) last.written += written
    else if (written) tidied.push({type: 'literal', written, isBoundary: true})
  }
  for (const [index, piece] of pieces.entries()) {
    if (piece.type === 'group') tidied.push({...piece, children: tidy(piece.children, decode)})
    else if (isBoundary(piece)) addBoundary(piece.written)
    else if (piece.type === 'literal') tidied.push(piece)
    else {
      const {value} = piece
      const from = isBoundary(pieces[index - 1]) ? value.length - value.trimStart().length : 0
      const to = isBoundary(pieces[index + 1]) ? Math.max(from, value.trimEnd().length) : value.length
      addBoundary(value.slice(0, from))
      if (to > from) tidied.push({type: 'words', value: foldSpace(decode(value.slice(from, to)))})
      addBoundary(value.slice(to))
    }
  }
  return tidied
}

export const isBoundary = (piece: Piece | undefined): piece is Literal & {isBoundary: true} =>
  piece?.type === 'literal' && piece.isBoundary

/** A space that does not break is left alone. */
export const foldSpace = (text: string): string => text.replace(/[ \t\r\n]+/g, ' ')

/** Every piece, each group before its children. */
export const flatten = (pieces: readonly Piece[]): Piece[] =>
  pieces.flatMap((piece) => (piece.type === 'group' ? [piece, ...flatten(piece.children)] : piece))

/** The words alone, with `standIn` for each literal. */
export const wordsIn = (pieces: readonly Piece[], standIn = ''): string =>
  flatten(pieces)
    .map((piece) => (piece.type === 'words' ? piece.value : piece.type === 'literal' ? standIn : ''))
    .join('')

export const holdsLetters = (pieces: readonly Piece[]): boolean =>
  /\p{L}/u.test(wordsIn(pieces).replace(/&#?\w+;/g, ''))
