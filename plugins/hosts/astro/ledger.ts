import {createHash, randomUUID} from 'node:crypto'
import {appendFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync} from 'node:fs'
import path from 'node:path'

/**
 * What the entries in Astro's content cache were made from.
 *
 * Astro keeps a rendered entry until its own text or the config changes, and a plugin cannot name other files.
 * So a key is part of the config, and changes when one of these files has. Each is appended as soon as it is
 * known, which keeps the ledger true however the process ends.
 */
export class Ledger {
  #key = ''
  #lastRead = ''
  readonly #file: string
  readonly #fingerprint: string
  #hashes = new Map<string, string>()

  constructor(file: string, fingerprint: string) {
    this.#file = file
    this.#fingerprint = fingerprint
    if (!this.#resume()) this.renew()
  }

  get files(): string[] {
    return [...this.#hashes.keys()]
  }

  /** Whether Astro has read the key since the last renewal. */
  get isKeyRead(): boolean {
    return this.#lastRead === this.#key
  }

  readKey(): string {
    this.#lastRead = this.#key
    return this.#key
  }

  has(file: string): boolean {
    return this.#hashes.has(file)
  }

  renew(): void {
    this.#key = randomUUID()
    this.#hashes.clear()
    mkdirSync(path.dirname(this.#file), {recursive: true})
    writeFileSync(this.#file, `${JSON.stringify([this.#key, this.#fingerprint])}\n`)
  }

  add(file: string): void {
    if (this.#hashes.has(file)) return
    const hash = hashOf(file)
    this.#hashes.set(file, hash)
    appendFileSync(this.#file, `${JSON.stringify([file, hash])}\n`)
  }

  /** The next run is to start afresh. */
  expire(): void {
    appendFileSync(this.#file, `${JSON.stringify(['', 'expired'])}\n`)
  }

  #resume(): boolean {
    try {
      const lines = readFileSync(this.#file, 'utf8').trimEnd().split('\n')
      const [[key, fingerprint] = ['', ''], ...hashes] = lines.map((line): [string, string] =>
        JSON.parse(line)
      )
      this.#key = key
      this.#hashes = new Map(hashes)
      return fingerprint === this.#fingerprint && hashes.every(([file, hash]) => hashOf(file) === hash)
    } catch {
      return false
    }
  }
}

/** Goes by the content, since a fresh checkout beside a restored cache has new times on every file. */
export function hashOf(file: string): string {
  try {
    const content = statSync(file).isDirectory() ? readdirSync(file).join('/') : readFileSync(file)
    return createHash('sha1').update(content).digest('base64')
  } catch {
    return 'missing'
  }
}
