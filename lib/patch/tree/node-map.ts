import {type Entry, walk} from './entry.js'
import type {Snapshot} from './snapshot.js'

/** A read-only map from each id of a snapshot to something that is worked out when it is read. */
export class NodeMap<Value> implements ReadonlyMap<string, Value> {
  readonly #snapshot: Snapshot
  readonly #read: (entry: Entry) => Value

  constructor(snapshot: Snapshot, read: (entry: Entry) => Value) {
    this.#snapshot = snapshot
    this.#read = read
    Object.freeze(this)
  }

  get size(): number {
    return this.#snapshot.size
  }

  has(id: string): boolean {
    return this.#snapshot.get(id) !== undefined
  }

  get(id: string): Value | undefined {
    const entry = this.#snapshot.get(id)
    return entry && this.#read(entry)
  }

  *keys(): MapIterator<string> {
    for (const entry of walk(this.#snapshot, this.#snapshot.rootId)) yield entry.id
  }

  *values(): MapIterator<Value> {
    for (const [, value] of this) yield value
  }

  *entries(): MapIterator<[string, Value]> {
    for (const entry of walk(this.#snapshot, this.#snapshot.rootId)) yield [entry.id, this.#read(entry)]
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries()
  }

  forEach(visit: (value: Value, id: string, map: ReadonlyMap<string, Value>) => void, self?: unknown): void {
    for (const [id, value] of this) visit.call(self, value, id, this)
  }
}
