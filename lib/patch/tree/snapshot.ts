import type {JsonObject} from '../types/tree.js'
import type {Rules} from '../values/schema.js'
import type {Entry, NodeSource} from './entry.js'
import type {LayeredMap} from './layered-map.js'
import {revisionHash} from './node-hash.js'

interface Contents {
  rootId: string
  entries: LayeredMap<Entry>
  size: number
  rules: Rules
  metadata: JsonObject | undefined
  revision?: string
}

/** What stands behind an `IndexedTree`. */
export class Snapshot implements NodeSource {
  readonly rootId: string
  readonly entries: LayeredMap<Entry>
  readonly size: number
  readonly rules: Rules
  readonly metadata: JsonObject | undefined
  #revision: string | undefined

  constructor(contents: Contents) {
    this.rootId = contents.rootId
    this.entries = contents.entries
    this.size = contents.size
    this.rules = contents.rules
    this.metadata = contents.metadata
    this.#revision = contents.revision
  }

  get revision(): string {
    this.#revision ??= revisionHash(this, this.entry(this.rootId))
    return this.#revision
  }

  get(id: string): Entry | undefined {
    return this.entries.get(id)
  }

  entry(id: string): Entry {
    return this.entries.get(id) as Entry
  }

  childIds(entry: Entry): readonly string[] {
    return entry.childIds
  }
}
