import type {Point, Position} from 'unist'
import type {Range} from '../edits/to-conflict.js'
import {lineEnding} from '../page/prefix.js'
import type {Piece} from './output.js'

/** The index of the last item whose key is at most `value`, or -1. */
export function lastAtMost<Item>(
  items: readonly Item[],
  value: number,
  keyOf: (item: Item) => number
): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (keyOf(items[middle] as Item) <= value) low = middle + 1
    else high = middle
  }
  return low - 1
}

export const pieceAt = (pieces: readonly Piece[], offset: number): Piece | undefined =>
  pieces[lastAtMost(pieces, offset, ({start}) => start)]

/** The source offset of what starts here in the result, itself or as a replacement; -1 for new text. */
export function originOf(pieces: readonly Piece[], offset: number): number {
  const piece = pieceAt(pieces, offset)
  if (piece?.copied) return piece.from + offset - piece.start
  return piece?.start === offset ? piece.from : -1
}

/** The pieces of a second result, told in offsets of the first one's source. */
export function compose(first: readonly Piece[], second: readonly Piece[]): Piece[] {
  return second.flatMap((piece): Piece[] => {
    if (!piece.copied) return [{...piece, from: piece.from < 0 ? -1 : originOf(first, piece.from)}]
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
        from: originOf(first, from)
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

export function lineStarts(text: string): number[] {
  return [0].concat(Array.from(text.matchAll(lineEnding), (match) => match.index + match[0].length))
}

export function createLocator(text: string): (range: Range) => Position {
  let starts: number[] | undefined
  const point = (offset: number): Point => {
    starts ??= lineStarts(text)
    const index = lastAtMost(starts, offset, (start) => start)
    return {line: index + 1, column: offset - (starts[index] ?? 0) + 1, offset}
  }
  return ([start, end]) => ({start: point(start), end: point(end)})
}
