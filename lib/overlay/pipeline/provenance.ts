import type {Nodes} from 'mdast'
import type {Range} from '../../text/positions.js'
import {lastAtMost} from '../../text/positions.js'
import {endOf, startOf} from '../../tree/positions.js'
import type {Piece} from '../text/output.js'
import {pieceAt, sourceOffsetOf} from '../text/pieces.js'

/** Ranges that do not overlap each other. */
export class Ranges {
  readonly #ranges: Range[]

  constructor(ranges: Range[]) {
    this.#ranges = ranges.toSorted((left, right) => left[0] - right[0])
  }

  overlaps(start: number, end: number): boolean {
    return this.#endOfLast(end - 1) > start
  }

  covers(start: number, end: number): boolean {
    return this.#endOfLast(start) >= end
  }

  #endOfLast(offset: number): number {
    return this.#ranges[lastAtMost(this.#ranges, offset, ([start]) => start)]?.[1] ?? -1
  }
}

/** Relates `fresh` nodes, parsed from the overlaid text, to the source. */
export class Provenance {
  /** The stretches of the source that the result has. */
  readonly copied: Ranges
  readonly #pieces: readonly Piece[]

  constructor(pieces: readonly Piece[]) {
    this.#pieces = pieces
    this.copied = new Ranges(
      pieces.flatMap(({copied, from, start, end}): Range[] => (copied ? [[from, from + end - start]] : []))
    )
  }

  originOf(fresh: Nodes): number {
    return sourceOffsetOf(this.#pieces, startOf(fresh))
  }

  isUntouched(fresh: Nodes, end = endOf(fresh)): boolean {
    const piece = pieceAt(this.#pieces, startOf(fresh))
    return piece?.copied === true && end <= piece.end
  }

  isSame(fresh: Nodes, old: Nodes): boolean {
    return (
      this.isUntouched(fresh) &&
      this.originOf(fresh) === startOf(old) &&
      endOf(fresh) - startOf(fresh) === endOf(old) - startOf(old)
    )
  }

  /** The stretches of the source that a node was made from. */
  sourcesOf(fresh: Nodes): Range[] {
    const [start, end] = [startOf(fresh), endOf(fresh)]
    const ranges: Range[] = []
    for (let index = lastAtMost(this.#pieces, start, (piece) => piece.start); ; index++) {
      const piece = this.#pieces[index]
      if (!piece || piece.start >= end) return ranges
      const shift = piece.from - piece.start
      if (piece.copied) ranges.push([Math.max(start, piece.start) + shift, Math.min(end, piece.end) + shift])
    }
  }

  isStale(fresh: Nodes): boolean {
    const piece = pieceAt(this.#pieces, startOf(fresh))
    return Boolean(piece?.stale && endOf(fresh) <= piece.end)
  }
}
