interface Run {
  id: string
  rank: number
  previous: Run | undefined
}

/** The most ids that are in the same order in both lists: a longest increasing subsequence. */
export function findUnmoved(before: readonly string[], after: readonly string[]): Set<string> {
  const ranks = new Map(before.map((id, rank) => [id, rank]))
  /** For each length, the run of that length that ends lowest. */
  const runs: Run[] = []
  for (const id of after) {
    const rank = ranks.get(id)
    if (rank === undefined) continue
    let low = 0
    let high = runs.length
    while (low < high) {
      const middle = (low + high) >>> 1
      if ((runs[middle] as Run).rank < rank) low = middle + 1
      else high = middle
    }
    runs[low] = {id, rank, previous: runs[low - 1]}
  }
  const unmoved = new Set<string>()
  for (let run = runs.at(-1); run; run = run.previous) unmoved.add(run.id)
  return unmoved
}
