import {mkdtempSync, rmSync, statSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import path from 'node:path'

const interval = 400

/**
 * A file that changes when a missing file appears, or when a folder gains or loses an entry.
 *
 * `vite build --watch` cannot watch what is missing. It watches a folder with all that is below it, so a folder that
 * holds the output would start builds without end. It watches this file in their place.
 */
export class SignalFile {
  readonly path = path.join(mkdtempSync(path.join(tmpdir(), 'remark-quilt-')), 'signal')
  readonly #times = new Map<string, number | undefined>()
  readonly #timer = setInterval(() => this.#poll(), interval).unref()

  constructor() {
    writeFileSync(this.path, '')
    process.once('exit', this.close)
  }

  follow(name: string): void {
    if (!this.#times.has(name)) this.#times.set(name, timeOf(name))
  }

  readonly close = (): void => {
    clearInterval(this.#timer)
    process.off('exit', this.close)
    rmSync(path.dirname(this.path), {recursive: true, force: true})
  }

  #poll(): void {
    const changed = [...this.#times].filter(([name, time]) => timeOf(name) !== time)
    // The build that this starts follows them again if it still needs them.
    for (const [name] of changed) this.#times.delete(name)
    if (changed.length > 0) writeFileSync(this.path, String(Date.now()))
  }
}

function timeOf(name: string): number | undefined {
  try {
    return statSync(name, {throwIfNoEntry: false})?.mtimeMs
  } catch {
    return undefined
  }
}
