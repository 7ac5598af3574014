/** A map that drops the entries which were used longest ago, once their sizes add up to more than `mostSize`. */
export class RecentCache<Key, Value> {
  /** A `Map` keeps the order of insertion, so an entry is inserted again each time it is used. */
  readonly #entries = new Map<Key, Value>()
  readonly #mostSize: number
  readonly #sizeOf: (value: Value) => number
  #size = 0

  constructor(mostSize: number, sizeOf: (value: Value) => number) {
    this.#mostSize = mostSize
    this.#sizeOf = sizeOf
  }

  get(key: Key): Value | undefined {
    const value = this.#entries.get(key)
    if (value !== undefined) this.set(key, value)
    return value
  }

  set(key: Key, value: Value): void {
    this.#delete(key)
    this.#entries.set(key, value)
    this.#size += this.#sizeOf(value)
    while (this.#size > this.#mostSize) this.#delete(this.#entries.keys().next().value as Key)
  }

  #delete(key: Key): void {
    const value = this.#entries.get(key)
    if (this.#entries.delete(key)) this.#size -= this.#sizeOf(value as Value)
  }
}
