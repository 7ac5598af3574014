import type {PhrasingContent, Text} from 'mdast'
import {positionOf} from '../../messages/origin.js'
import {placedAs} from '../../tree/positions.js'

/** A `[`, `![` or `]` that could have been part of a link. */
export interface Bracket {
  type: 'bracket'
  value: string
  /** Its offset in the source, which is unknown for text that a plugin made. */
  offset: number | undefined
  from: Text
}

export type InlinePiece = PhrasingContent | Bracket

const inSource = /\\[^[\]!]|\\?[[\]]|\\!\[?|&(?:#0*9[13]|#[Xx]0*5[BbDd]|[lr](?:sqb|brack));/g

/** Cuts a text at its brackets. Escaped brackets stay text, and only the source still shows which those are. */
export function splitAtBrackets(node: Text, source: string): InlinePiece[] {
  const found = [...node.value.matchAll(/!?\[|\]/g)]
  if (found.length === 0) return [node]
  const {start, end} = positionOf(node) ?? {}
  const from = start?.offset
  const written =
    from === undefined
      ? undefined
      : [...source.slice(from, end?.offset).matchAll(inSource)].filter(
          ([text]) => /[[\];]$/.test(text) && text !== '\\;'
        )
  // A variable or a plugin has put brackets here, and those are plain text.
  if (written && written.length !== found.length) return [node]

  const pieces: InlinePiece[] = []
  let done = 0
  const textUpTo = (index: number): void => {
    if (index > done) pieces.push(placedAs({type: 'text', value: node.value.slice(done, index)}, node))
  }
  for (const [count, {0: match, index}] of found.entries()) {
    const spelling = written?.[count]
    const isEscapedBang = spelling?.[0] === '\\!['
    if (spelling && spelling[0].length > 1 && !isEscapedBang) continue
    const value = isEscapedBang ? '[' : match
    textUpTo(index + match.length - value.length)
    const offset = spelling && (from ?? 0) + spelling.index + spelling[0].length - 1
    pieces.push({type: 'bracket', value, offset, from: node})
    done = index + match.length
  }
  textUpTo(node.value.length)
  return pieces
}

/** Turns the brackets that were not used back into text. */
export function joinPieces(pieces: InlinePiece[]): PhrasingContent[] {
  const nodes: PhrasingContent[] = []
  for (const piece of pieces) {
    const node: PhrasingContent =
      piece.type === 'bracket' ? placedAs({type: 'text', value: piece.value}, piece.from) : piece
    const last = nodes.at(-1)
    if (node.type === 'text' && last?.type === 'text') last.value += node.value
    else nodes.push(node)
  }
  return nodes
}
