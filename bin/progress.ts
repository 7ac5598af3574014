import {setImmediate} from 'node:timers/promises'
import {printable} from '../lib/messages/printable.js'

const delay = 300

export interface ProgressBar {
  step(name: string): void
  end(): void
}

/** One line that rewrites itself, on a terminal, once a run has lasted long enough to need it. */
export function startProgress(total: number, stream: NodeJS.WriteStream = process.stderr): ProgressBar {
  const start = performance.now()
  let count = 0
  let shown = false
  return {
    step(name) {
      count++
      if (!stream.isTTY || performance.now() - start < delay) return
      shown = true
      stream.write(
        `\r\u001B[K${`${count}/${total} ${printable(name).replace(/\s/g, ' ')}`.slice(0, (stream.columns || 80) - 1)}`
      )
    },
    end() {
      if (shown) stream.write('\r\u001B[K')
    }
  }
}

/** Does the work for each item and shows the progress. Ctrl-C takes effect between two items. */
export async function eachInTurn<Item, Result>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
  work: (item: Item) => Result | Promise<Result>
): Promise<Result[]> {
  const progress = startProgress(items.length)
  const results: Result[] = []
  try {
    for (const item of items) {
      progress.step(nameOf(item))
      results.push(await work(item))
      await setImmediate()
    }
  } finally {
    progress.end()
  }
  return results
}
