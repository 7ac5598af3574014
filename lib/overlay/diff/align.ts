export type Pair = [left: number, right: number]

const cellLimit = 4_000_000

/**
 * The pairs, in order, with the highest total score; `-Infinity` forbids a pair.
 * Long sequences are searched in a band around the diagonal, so the work stays linear.
 */
export function align(
  rows: number,
  columns: number,
  score: (row: number, column: number) => number,
  skipCost: number
): Pair[] {
  if (rows === 0 || columns === 0) return []
  const slope = columns / rows
  const reach = Math.ceil(Math.max(slope + 1, Math.min(Math.abs(rows - columns) + 24, cellLimit / rows / 2)))
  const width = Math.min(columns + 1, 2 * reach + 1)
  const firstIn = (row: number): number =>
    Math.max(0, Math.min(columns + 1 - width, Math.round(row * slope) - reach))
  const steps = new Uint8Array((rows + 1) * width)
  const [pair, up, left] = [0, 1, 2]
  let above = new Float64Array(width)
  let current = new Float64Array(width)

  for (let row = 0; row <= rows; row++) {
    const first = firstIn(row)
    const shift = row === 0 ? 0 : first - firstIn(row - 1)
    for (let at = 0; at < width; at++) {
      const column = first + at
      let best = row === 0 && column === 0 ? 0 : -Infinity
      let step = left
      if (at > 0) best = (current[at - 1] ?? -Infinity) - skipCost
      if (row > 0) {
        const skipped = (above[at + shift] ?? -Infinity) - skipCost
        if (skipped > best) [best, step] = [skipped, up]
        const diagonal = column > 0 ? (above[at + shift - 1] ?? -Infinity) : -Infinity
        const paired = diagonal === -Infinity ? diagonal : diagonal + score(row - 1, column - 1)
        // On a tie the earlier block pairs, and the later one is the addition.
        if (paired > best + 1e-9) [best, step] = [paired, pair]
      }
      current[at] = best
      steps[row * width + at] = step
    }
    ;[above, current] = [current, above]
  }

  const pairs: Pair[] = []
  for (let row = rows, column = columns; row > 0 && column > 0; ) {
    const step = steps[row * width + column - firstIn(row)]
    if (step !== left) row--
    if (step !== up) column--
    if (step === pair) pairs.push([row, column])
  }
  return pairs.reverse()
}

/** The longest run of pairs that rises on the right, given pairs that rise on the left. */
export function longestRising(pairs: readonly Pair[]): Pair[] {
  interface Link {
    pair: Pair
    previous: Link | undefined
  }
  const tails: Link[] = []
  for (const pair of pairs) {
    let [low, high] = [0, tails.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((tails[middle]?.pair[1] ?? 0) < pair[1]) low = middle + 1
      else high = middle
    }
    tails[low] = {pair, previous: tails[low - 1]}
  }
  const run: Pair[] = []
  for (let link = tails.at(-1); link; link = link.previous) run.push(link.pair)
  return run.reverse()
}
