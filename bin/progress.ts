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
      stream.write(`\r\u001B[K${`${count}/${total} ${name}`.slice(0, (stream.columns || 80) - 1)}`)
    },
    end() {
      if (shown) stream.write('\r\u001B[K')
    }
  }
}
