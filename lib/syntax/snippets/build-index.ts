import {error, type Problem} from '../../messages/problem.js'
import {quote, reasonOf} from '../../messages/wording.js'
import {uuidOf} from '../../tree/headings.js'
import {toId} from '../../values/attributes.js'
import {perObject} from '../../values/per-object.js'
import type {MetaHandler, SnippetIndex} from './options.js'
import type {IndexEntry, SnippetSection} from './sections.js'

type MetaHandlers = Readonly<Record<string, MetaHandler>>

interface IndexedKeys {
  /** Each key of a block, with one name under which it is indexed. */
  pairs: [string, string][]
  faults: string[]
}

const builtIn: MetaHandlers = {
  uuid: (uuid) => uuidOf({uuid}),
  tags: (tags) => (typeof tags === 'string' ? tags.split(',') : tags)
}

/** Each handler sees each block once, however many pages ask. */
const indexedKeysOf = perObject((handlers: MetaHandlers) =>
  perObject(({own, section}: IndexEntry): IndexedKeys => {
    const indexed: IndexedKeys = {pairs: [], faults: []}
    for (const [key, value] of Object.entries(own)) {
      try {
        const [custom, standard] = [handlers, builtIn].map((all) =>
          Object.hasOwn(all, key) ? all[key] : undefined
        )
        const result = custom?.(value, structuredClone(section)) ?? standard?.(value, section)
        const names = new Set([result].flat().map((name) => toId(name)?.trim()))
        for (const name of names) if (name) indexed.pairs.push([key, name])
      } catch (thrown) {
        indexed.faults.push(
          `Cannot handle ${quote(key)} in the meta block at ${section.file}:${section.line}: ${reasonOf(thrown)}`
        )
      }
    }
    return indexed
  })
)

const faultsOf = perObject((handlers: MetaHandlers) =>
  perObject((entries: readonly IndexEntry[]) =>
    entries.flatMap((entry) => indexedKeysOf(handlers)(entry).faults)
  )
)

export function metaHandlerProblems(entries: readonly IndexEntry[], handlers: MetaHandlers): Problem[] {
  return faultsOf(handlers)(entries).map((reason) => error('snippet-handler', reason))
}

/** Builds an index that shares no objects with that of another page. */
export function buildIndex(entries: readonly IndexEntry[], handlers: MetaHandlers = builtIn): SnippetIndex {
  const keys = Object.keys({...builtIn, ...handlers})
  const index = new Map(keys.map((key) => [key, new Map<string, SnippetSection[]>()]))
  for (const entry of entries) {
    const section = structuredClone(entry.section)
    for (const [key, name] of indexedKeysOf(handlers)(entry).pairs) {
      const sections = index.get(key)?.get(name)
      if (sections) sections.push(section)
      else index.get(key)?.set(name, [section])
    }
  }
  return Object.fromEntries(
    [...index].map(([key, names]) => [key, Object.fromEntries(names)])
  ) as SnippetIndex
}

/** Defines a property whose value is made when it is first read. A site's index is too large to build for every page. */
export function defineLazily<Key extends string, Value>(
  holder: {[Name in Key]?: Value},
  key: Key,
  make: () => Value
): void {
  const settle = (value: Value): Value => {
    Object.defineProperty(holder, key, {value, writable: true, enumerable: true, configurable: true})
    return value
  }
  Object.defineProperty(holder, key, {
    get: () => settle(make()),
    set: settle,
    enumerable: true,
    configurable: true
  })
}
