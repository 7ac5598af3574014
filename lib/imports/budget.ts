import {error} from '../messages/problem.js'
import {Runaway} from './importer.js'

/** What a node costs besides its text. */
export const nodeSize = 100

/** Counts what a page imports before it is allocated. */
export class Budget {
  #spent = 0
  readonly #limit: number

  constructor(limit: number) {
    this.#limit = limit
  }

  readonly charge = (text: string): string => {
    this.spend(text.length)
    return text
  }

  spend(size: number): void {
    this.#spent += size
    if (this.#spent <= this.#limit) return
    const reason = `Cannot import more into this page, which expands past the limit of ${this.#limit} (\`maxPageSize\`: characters, and ${nodeSize} for each node)`
    throw new Runaway(error('import-size', reason))
  }
}
