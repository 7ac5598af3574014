import type {Point, Position} from 'unist'
import {lineEnding} from './prefix.js'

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

export function lineStarts(text: string): number[] {
  return [0].concat(Array.from(text.matchAll(lineEnding), (match) => match.index + match[0].length))
}

/** Two offsets into a text. */
export type Range = readonly [start: number, end: number]

/**
 * Makes a function that turns a range of `text` into a position. It searches by halves, because `vfile-location`
 * reads the lines from the top for each offset, which takes quadratic time for a page with many messages.
 */
export function createLocator(text: string): (range: Range) => Position {
  let starts: number[] | undefined
  const point = (offset: number): Point => {
    starts ??= lineStarts(text)
    const index = lastAtMost(starts, offset, (start) => start)
    return {line: index + 1, column: offset - (starts[index] ?? 0) + 1, offset}
  }
  return ([start, end]) => ({start: point(start), end: point(end)})
}

/** The position of a range in a text that stands in a file from `start` on, with each of its lines in that column. */
export function positionInFile(text: string, range: Range, start: Point): Position {
  const inText = createLocator(text)(range)
  const move = ({line, column}: Point): Point => ({
    line: start.line + line - 1,
    column: start.column + column - 1
  })
  return {start: move(inText.start), end: move(inText.end)}
}
