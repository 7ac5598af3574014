import type {Rules} from '../values/schema.js'

/**
 * One node. Snapshots share an entry only while nothing in its subtree
 * differs, which is why it can hold what is known of that subtree.
 */
export interface Entry {
  id: string
  type: string
  attrs: unknown
  childIds: readonly string[]
  parentId: string | null
  hidden: boolean
  owned: boolean
  /** The subtree hash, once computed. */
  hash: string | undefined
  /** Whether the subtree has a hidden node. Computed along with `hash`. */
  hasHidden: boolean
}

/** Read access to a snapshot, or to a draft of one. */
export interface NodeSource {
  readonly rules: Rules
  /** The entry of a node that is known to exist. */
  entry(id: string): Entry
  childIds(entry: Entry): Iterable<string>
}

/** A subtree in document order, without the children of nodes that `enter` turns down. */
export function* walk(source: NodeSource, id: string, enter?: (entry: Entry) => boolean): Generator<Entry> {
  const levels: Iterator<string>[] = [[id].values()]
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const next = level.next()
    if (next.done) {
      levels.pop()
      continue
    }
    const entry = source.entry(next.value)
    yield entry
    if (!enter || enter(entry)) levels.push(source.childIds(entry)[Symbol.iterator]())
  }
}
