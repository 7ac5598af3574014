import type {ChildPosition} from '../types/patch.js'
import {writeAt} from '../values/access.js'
import type {Rules} from '../values/schema.js'
import {type Entry, type NodeSource, walk} from './entry.js'
import {Siblings} from './siblings.js'
import {Snapshot} from './snapshot.js'

/** Changes on top of a snapshot, which stays as it is. The methods trust that a change is legal. */
export class Draft implements NodeSource {
  /** The snapshot's own, since hashes are shared with it. */
  readonly rules: Rules
  /** The rules that values in operations are read by. */
  readonly codecs: Rules
  readonly #base: Snapshot
  readonly #changes = new Map<string, Entry | undefined>()
  /** Where a node has one of these, the `childIds` of its entry are stale until `commit`. */
  readonly #siblings = new Map<string, Siblings>()
  readonly #copiedValues = new Set<unknown>()
  #size: number

  constructor(base: Snapshot, codecs = base.rules) {
    this.rules = base.rules
    this.codecs = codecs
    this.#base = base
    this.#size = base.size
  }

  get(id: string): Entry | undefined {
    return this.#changes.has(id) ? this.#changes.get(id) : this.#base.get(id)
  }

  entry(id: string): Entry {
    return this.get(id) as Entry
  }

  childIds(entry: Entry): Iterable<string> {
    return this.#siblings.get(entry.id) ?? entry.childIds
  }

  childrenOf(parentId: string): Siblings {
    let siblings = this.#siblings.get(parentId)
    if (!siblings) {
      siblings = new Siblings(this.entry(parentId).childIds)
      this.#siblings.set(parentId, siblings)
    }
    return siblings
  }

  /** Whether `id` is `ancestorId` or below it. */
  contains(ancestorId: string, id: string): boolean {
    // The climb cannot take more steps than the subtree has nodes, which spares deep trees most of it.
    let current: string | null = id
    for (const _ of walk(this, ancestorId)) {
      if (current === ancestorId) return true
      if (current === null) break
      current = this.entry(current).parentId
    }
    return false
  }

  write(id: string, keys: readonly string[], value: unknown): void {
    const entry = this.#edit(id)
    entry.attrs = writeAt(entry.attrs, keys, value, this.#copiedValues)
  }

  setHidden(id: string, hidden: boolean): void {
    if (this.entry(id).hidden !== hidden) this.#edit(id).hidden = hidden
  }

  /** `entries` are a subtree, its top first. */
  insert(entries: ReadonlyMap<string, Entry>, parentId: string, position?: ChildPosition): void {
    this.#attach(this.#add(entries), parentId, position)
  }

  move(id: string, parentId: string, position?: ChildPosition): void {
    const entry = this.#edit(id)
    this.#detach(entry)
    this.#attach(entry, parentId, position)
  }

  replace(id: string, entries: ReadonlyMap<string, Entry>): void {
    const {parentId, hidden, owned} = this.#edit(id)
    this.#drop(id)
    Object.assign(this.#add(entries), {parentId, hidden, owned})
  }

  remove(id: string): void {
    this.#detach(this.entry(id))
    this.#drop(id)
  }

  /** Ends the draft. */
  commit(): Snapshot {
    for (const [id, siblings] of this.#siblings) {
      const entry = this.#changes.get(id)
      if (entry) entry.childIds = [...siblings]
    }
    for (const value of this.#copiedValues) Object.freeze(value)
    const {rootId, entries, rules, metadata} = this.#base
    return new Snapshot({rootId, entries: entries.with(this.#changes), size: this.#size, rules, metadata})
  }

  /** Makes the entry and its ancestors this draft's own, and forgets their hashes. */
  #edit(id: string): Entry {
    for (let current: string | null = id; current !== null; ) {
      const own = this.#changes.get(current)
      // An earlier edit went this way, and no hash was read since.
      if (own && own.hash === undefined) break
      const entry: Entry = own ?? {...this.#base.entry(current)}
      entry.hash = undefined
      this.#changes.set(current, entry)
      current = entry.parentId
    }
    return this.entry(id)
  }

  #attach(entry: Entry, parentId: string, position?: ChildPosition): void {
    this.#edit(parentId)
    this.childrenOf(parentId).add(entry.id, position)
    entry.parentId = parentId
  }

  #detach({id, parentId}: Entry): void {
    if (parentId === null) return
    this.#edit(parentId)
    this.childrenOf(parentId).remove(id)
  }

  #add(entries: ReadonlyMap<string, Entry>): Entry {
    for (const [id, entry] of entries) this.#changes.set(id, entry)
    this.#size += entries.size
    return entries.values().next().value as Entry
  }

  #drop(id: string): void {
    for (const entry of [...walk(this, id)]) {
      this.#changes.set(entry.id, undefined)
      this.#siblings.delete(entry.id)
      this.#size--
    }
  }
}
