import {createInterface, type Interface} from 'node:readline'
import type {Conflict, Decision} from '../../lib/overlay/index.js'
import {OverlayError} from '../../lib/overlay/index.js'
import {showConflict} from './show-conflict.js'

const choices = 'Take the [b]ase, keep the [l]ocal text, type [n]ew text, [s]kip or [q]uit? '

/** Asks about conflicts, one at a time. */
export class Prompt {
  hasEnded = false
  readonly #output: NodeJS.WritableStream
  readonly #terminal: Interface
  readonly #lines: AsyncIterator<string>
  #isClosed = false

  constructor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream) {
    this.#output = output
    this.#terminal = createInterface({input, output}).on('close', () => {
      this.#isClosed = true
    })
    // An iterator keeps pasted lines that come before their question.
    this.#lines = this.#terminal[Symbol.asyncIterator]()
  }

  /** Gives whether the conflict was decided. An answer that `decide` refuses is asked for again. */
  async ask(page: string, conflict: Conflict, decide: (decision: Decision) => unknown): Promise<boolean> {
    if (!this.hasEnded) this.#output.write(`\n${page}\n${showConflict(conflict)}\n`)
    while (!this.hasEnded) {
      const answer = (await this.#read(choices))?.trim().toLowerCase()[0]
      if (answer === 'q') this.hasEnded = true
      if (answer === 's') break
      const decision =
        answer === 'b'
          ? 'base'
          : answer === 'l'
            ? 'local'
            : answer === 'n'
              ? await this.#readText()
              : undefined
      if (!decision) continue
      try {
        decide(decision)
        return true
      } catch (thrown) {
        if (!(thrown instanceof OverlayError)) throw thrown
        this.#output.write(`${thrown.message}\n`)
      }
    }
    return false
  }

  close(): void {
    this.#terminal.close()
  }

  async #readText(): Promise<Decision | undefined> {
    this.#output.write('Type Markdown, and end with a line of only a full stop.\n')
    const lines: string[] = []
    for (let line = await this.#read('> '); line !== '.'; line = await this.#read('> ')) {
      if (line === undefined) return undefined
      lines.push(line)
    }
    return {text: lines.join('\n')}
  }

  async #read(question: string): Promise<string | undefined> {
    if (!this.#isClosed) {
      this.#terminal.setPrompt(question)
      this.#terminal.prompt()
    }
    const {done, value} = await this.#lines.next()
    this.hasEnded ||= done === true
    return done ? undefined : value
  }
}
