import {existsSync, readFileSync} from 'node:fs'
import path from 'node:path'

/**
 * Flat Markdown that is written to a folder among its sources must not be read as source by the next run. This file in
 * that folder names those pages, one on each line. An empty one stands for the whole folder.
 */
export const outputListName = '.remark-quilt-output'

export class OutputList {
  readonly file: string
  readonly #folder: string
  readonly #names: Set<string>
  readonly #holdsAll: boolean

  constructor(folder: string) {
    this.file = path.join(folder, outputListName)
    const text = existsSync(this.file) ? readFileSync(this.file, 'utf8') : undefined
    this.#folder = folder
    this.#names = new Set(text?.split(/\r?\n/).filter(Boolean))
    this.#holdsAll = text === ''
  }

  has(page: string): boolean {
    return this.#holdsAll || (this.#names.size > 0 && this.#names.has(this.#nameOf(page)))
  }

  /** The text of the file with these pages added, or nothing if it names them already. */
  textWith(pages: readonly string[]): string | undefined {
    if (pages.every((page) => this.has(page))) return undefined
    const names = new Set([...this.#names, ...pages.map((page) => this.#nameOf(page))])
    return `${[...names].sort().join('\n')}\n`
  }

  #nameOf(page: string): string {
    return path.relative(this.#folder, page).replaceAll(path.sep, '/')
  }
}
