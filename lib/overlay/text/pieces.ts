import type {Range} from '../../text/positions.js'
import {lastAtMost} from '../../text/positions.js'
import type {Piece} from './output.js'

export const pieceAt = (pieces: readonly Piece[], offset: number): Piece | undefined =>
  pieces[lastAtMost(pieces, offset, ({start}) => start)]

/** The source offset of what starts here in the result, itself or as a replacement; -1 for new text. */
export function sourceOffsetOf(pieces: readonly Piece[], offset: number): number {
  const piece = pieceAt(pieces, offset)
  if (piece?.copied) return piece.from + offset - piece.start
  return piece?.start === offset ? piece.from : -1
}

/** The pieces of a second result, told in offsets of the first one's source. */
export function compose(first: readonly Piece[], second: readonly Piece[]): Piece[] {
  return second.flatMap((piece): Piece[] => {
    if (!piece.copied) return [{...piece, from: piece.from < 0 ? -1 : sourceOffsetOf(first, piece.from)}]
    const parts: Piece[] = []
    const end = piece.from + piece.end - piece.start
    for (
      let index = lastAtMost(first, piece.from, ({start}) => start);
      (first[index]?.start ?? end) < end;
      index++
    ) {
      const under = first[index] as Piece
      const [from, to] = [Math.max(piece.from, under.start), Math.min(end, under.end)]
      parts.push({
        ...under,
        start: piece.start + from - piece.from,
        end: piece.start + to - piece.from,
        from: sourceOffsetOf(first, from)
      })
    }
    return parts
  })
}

/** The same relation the other way round: from the source to the result. */
export function invert(pieces: readonly Piece[]): Piece[] {
  return pieces
    .filter(({from}) => from >= 0)
    .map(({start, end, from, copied}) => ({start: from, end: from + end - start, from: start, copied}))
    .sort((left, right) => left.start - right.start)
}

/** A range of the result as a range of the source: new text counts as the place where it stands. */
export function toSource(pieces: readonly Piece[], [start, end]: Range): Range {
  const at = (offset: number): number => {
    for (let index = lastAtMost(pieces, offset, (piece) => piece.start); index >= 0; index--) {
      const piece = pieces[index] as Piece
      if (piece.copied) return piece.from + Math.min(offset, piece.end) - piece.start
      if (piece.from >= 0) return piece.from
    }
    return 0
  }
  return [at(start), Math.max(at(start), at(end))]
}
