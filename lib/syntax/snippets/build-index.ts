import {error, type Problem, reasonOf} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {uuidOf} from '../../tree/headings.js'
import {toId} from '../../values/attributes.js'
import {perObject} from '../../values/per-object.js'
import type {MetaHandler, SnippetIndex} from './options.js'
import type {IndexEntry, SnippetSection} from './sections.js'

type MetaHandlers = Readonly<Record<string, MetaHandler>>

interface Filing {
  /** Pairs of a key and a name. */
  places: [string, string][]
  faults: string[]
}

const builtIn: MetaHandlers = {
  uuid: (uuid) => uuidOf({uuid}),
  tags: (tags) => (typeof tags === 'string' ? tags.split(',') : tags)
}

/** Each handler sees each block once, however many pages ask. */
const filingsOf = perObject((handlers: MetaHandlers) =>
  perObject(({own, section}: IndexEntry): Filing => {
    const filing: Filing = {places: [], faults: []}
    for (const [key, value] of Object.entries(own)) {
      try {
        const [custom, standard] = [handlers, builtIn].map((all) =>
          Object.hasOwn(all, key) ? all[key] : undefined
        )
        const result = custom?.(value, structuredClone(section)) ?? standard?.(value, section)
        const names = new Set([result].flat().map((name) => toId(name)?.trim()))
        for (const name of names) if (name) filing.places.push([key, name])
      } catch (thrown) {
        filing.faults.push(
          `Cannot handle ${quote(key)} in the meta block at ${section.file}:${section.line}: ${reasonOf(thrown)}`
        )
      }
    }
    return filing
  })
)

const faultsOf = perObject((handlers: MetaHandlers) =>
  perObject((entries: readonly IndexEntry[]) => entries.flatMap((entry) => filingsOf(handlers)(entry).faults))
)

export function metaHandlerProblems(entries: readonly IndexEntry[], handlers: MetaHandlers): Problem[] {
  return faultsOf(handlers)(entries).map((reason) => error('snippet-handler', reason))
}

/** A page's own copy. */
export function buildIndex(entries: readonly IndexEntry[], handlers: MetaHandlers = builtIn): SnippetIndex {
  const keys = Object.keys({...builtIn, ...handlers})
  const index = new Map(keys.map((key) => [key, new Map<string, SnippetSection[]>()]))
  for (const entry of entries) {
    const section = structuredClone(entry.section)
    for (const [key, name] of filingsOf(handlers)(entry).places) {
      const sections = index.get(key)?.get(name)
      if (sections) sections.push(section)
      else index.get(key)?.set(name, [section])
    }
  }
  return Object.fromEntries(
    [...index].map(([key, names]) => [key, Object.fromEntries(names)])
  ) as SnippetIndex
}

/** Defines `key` so that it is made when it is first read: a site's index costs each page the size of the site. */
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
