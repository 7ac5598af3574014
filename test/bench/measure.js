// What the benchmarks share. A figure is a ratio of CPU times from one run, so it says little about the machine.

export const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1]

/** Milliseconds, garbage collection included. */
export async function cpuTime(work) {
  const start = process.cpuUsage()
  await work()
  const {user, system} = process.cpuUsage(start)
  return (user + system) / 1000
}

/** The median of `ours / theirs` over some rounds, after one to warm up. The two take turns to go first. */
export async function ratio(ours, theirs, rounds = 7) {
  const ratios = []
  for (let round = 0; round <= rounds; round++) {
    const first = await cpuTime(round % 2 ? ours : theirs)
    const second = await cpuTime(round % 2 ? theirs : ours)
    if (round > 0) ratios.push(round % 2 ? first / second : second / first)
  }
  return median(ratios)
}

const only = process.env.BENCH_ONLY?.toLowerCase() ?? ''

/** Prints the figure that `work` gives, unless the run is for other rows only. */
export async function measure(name, limit, work) {
  if (name.toLowerCase().includes(only)) row(name, await work(), limit)
}

/** Prints one figure. Missing a limit makes the exit code 1. */
export function row(name, value, limit) {
  if (!name.toLowerCase().includes(only)) return
  const missed = limit !== undefined && !(value <= limit)
  const target = limit === undefined ? '' : `  at most ${limit}${missed ? '  MISSED' : ''}`
  console.log(`${name.padEnd(72)} ${value.toFixed(value < 0.1 ? 3 : 2).padStart(6)}${target}`)
  if (missed) process.exitCode = 1
}
