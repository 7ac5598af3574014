import {alternatives, quote, reasonOf} from '../../../messages/wording.js'
import {decode, withoutBom} from '../../../text/decode.js'
import {isPromise, type Task, wait} from '../../../values/task.js'
import {canonicalAddress, originOfUrl, resolveAddress} from './address.js'
import {fetchBytes} from './fetch-bytes.js'
import type {RemoteOptions} from './options.js'
import {RemoteError, shown} from './remote-error.js'

export interface RemoteDocument {
  /** Where it was found, after redirects. */
  address: string
  /** Without a byte order mark. */
  text: string
}

interface SizedDocument extends RemoteDocument {
  size: number
}

/** A longer delay makes a timer fire at once. */
const longestTimer = 2 ** 31 - 1

/** Loads documents for one page, under one set of limits. An address is asked for once, but counts at each use. */
export class Fetcher {
  readonly #options: RemoteOptions
  readonly #origins: string[] | undefined
  readonly #known = new Map<string, SizedDocument>()
  #count = 0
  #size = 0

  constructor(options: RemoteOptions) {
    this.#options = options
    this.#origins = options.allowOrigins?.map((origin) => new URL(origin).origin)
  }

  /** `chain` holds the addresses of the documents that led here. Throws a `RemoteError`. */
  *get(written: string, chain: readonly string[]): Task<RemoteDocument> {
    const address = resolveAddress(written, chain.at(-1))
    const {load} = this.#options
    if (!load && !this.#origins) {
      const why = 'nothing is loaded without the option `load` or `allowOrigins`'
      throw new RemoteError(address, why, {ruleId: 'remote-disabled'})
    }
    checkCycle(address, chain)
    checkLimit(address, chain.length + 1, this.#options.maxDepth ?? 32, 'maxDepth')
    checkLimit(address, ++this.#count, this.#options.maxDocuments ?? 100, 'maxDocuments')
    const maxSize = this.#options.maxSize ?? 10_000_000
    checkLimit(address, this.#size, maxSize, 'maxSize')

    const loaded =
      this.#known.get(canonicalAddress(address)) ?? (yield* this.#load(address, maxSize - this.#size))
    this.#known.set(canonicalAddress(address), loaded)
    this.#size += loaded.size
    checkLimit(address, this.#size, maxSize, 'maxSize')
    checkCycle(loaded.address, chain)
    return loaded
  }

  *#load(first: string, room: number): Task<SizedDocument> {
    const {load} = this.#options
    const controller = new AbortController()
    const {signal} = controller
    const check = (address: string): void => this.#checkOrigin(first, address)
    try {
      check(first)
      const {address, content} = load
        ? {address: first, content: yield* this.#inTime(load(first, {signal}), controller)}
        : yield* this.#inTime(fetchBytes(first, {signal, check, room}), controller)
      if (typeof content === 'string')
        return {address, text: withoutBom(content), size: new TextEncoder().encode(content).length}
      if (!ArrayBuffer.isView(content))
        throw new Error(`\`load\` gave ${quote(content)}, expected a string or bytes`)
      // Bytes that were cut off at the limit may end inside a character.
      return {address, text: content.length > room ? '' : decode(content), size: content.length}
    } catch (cause) {
      if (cause instanceof RemoteError) throw cause
      // `fetch` says only "fetch failed", and has the reason as its cause.
      const inner = !load && cause instanceof TypeError && cause.cause ? reasonOf(cause.cause) : ''
      throw new RemoteError(first, inner || reasonOf(cause), {ruleId: 'remote-failed', cause})
    }
  }

  *#inTime<Value>(work: Value | PromiseLike<Value>, controller: AbortController): Task<Value> {
    const timeout = this.#options.timeout ?? 10_000
    if (!isPromise(work) || timeout > longestTimer) return yield* wait(work)
    let timer: ReturnType<typeof setTimeout> | undefined
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        const reason = new Error(`it takes longer than the limit of ${timeout} ms (\`timeout\`)`)
        reject(reason)
        controller.abort(reason)
      }, timeout)
    })
    try {
      return yield* wait(Promise.race([work, late]))
    } finally {
      clearTimeout(timer)
    }
  }

  #checkOrigin(first: string, address: string): void {
    const origin = originOfUrl(address)
    if (!this.#origins || (origin && this.#origins.includes(origin))) return
    const subject = address === first ? 'it' : `it redirects to \`${shown(address)}\`, which`
    const fault = origin ? 'is not in `allowOrigins`' : 'is not an HTTP or HTTPS address'
    const expected = this.#origins.length > 0 ? `, expected the origin ${alternatives(this.#origins)}` : ''
    throw new RemoteError(first, `${subject} ${fault}${expected}`, {ruleId: 'remote-origin'})
  }
}

function checkCycle(address: string, chain: readonly string[]): void {
  const first = chain.map(canonicalAddress).indexOf(canonicalAddress(address))
  if (first < 0) return
  const cycle = [...chain.slice(first), address].map(shown).join(' → ')
  throw new RemoteError(address, `it loads itself: ${cycle}`, {ruleId: 'remote-cycle'})
}

const units = {maxDepth: 'levels', maxDocuments: 'documents', maxSize: 'bytes'}

function checkLimit(address: string, amount: number, limit: number, option: keyof typeof units): void {
  if (amount <= limit) return
  const why = `that would pass the limit of ${limit} ${units[option]} (\`${option}\`)`
  throw new RemoteError(address, why, {ruleId: 'remote-limit'})
}
