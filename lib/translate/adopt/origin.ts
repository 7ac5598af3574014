/**
 * The blocks of a copy were written at different times, each for the source of its day. The origin of a copy is the
 * page that has all those sources. It is built by translating the copy back: each block is looked up in the oldest
 * revision that has its words, and is replaced by the block of the source that it pairs with there. The copy is a
 * current translation of its origin, so an ordinary sync then finds what is stale and what is new.
 */

import {
  type BlockPage,
  blocksBelow,
  type Edit,
  looseBlock,
  type PageBlock,
  Pairing,
  parsePage,
  textOf,
  textWith
} from '../../overlay/index.js'
import type {Revision} from './history.js'

export interface Origin {
  page: BlockPage
  /** The blocks of the copy that each text of the origin became. */
  translations: Map<string, string[]>
}

const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, '')

/** A formatter may have changed the wrapping of a block, and the punctuation of prose, but that is no new translation. */
function wordingOf(page: BlockPage, block: PageBlock): string {
  const text = textOf(page, block)
  return /^(?:p|h\d|row)$/.test(block.kind) ? lettersOf(text) : text.replace(/\s+/g, '')
}

/** One revision, with how its source became its copy, and how that copy became today's. */
interface Era {
  source: BlockPage
  copy: BlockPage
  translation: Pairing
  editing: Pairing
  isFirst: boolean
}

/** `revisions` are those of the copy, the oldest first. `page` and `copy` are the files as they are now. */
export function findOrigin(page: BlockPage, copy: BlockPage, revisions: readonly Revision[]): Origin {
  const lines = (text: string): string => text.replace(/\r\n?/g, '\n')
  const all = [...revisions, {source: page.source, copy: copy.source}]
  const first = lines(all[0]?.source ?? '')
  const known = (text: string): BlockPage =>
    [page, copy].find(({source}) => lines(source) === lines(text)) ?? parsePage(text, page.syntax)
  if (all.every(({source}) => lines(source) === first)) return {page, translations: new Map()}

  const letters = all.map((revision) => lettersOf(revision.copy))
  const pending = new Map(copy.leaves.map((block) => [block, lettersOf(textOf(copy, block))]))
  const sources = new Map<PageBlock, string | undefined>()
  const eras: Era[] = []
  for (const [index, revision] of all.entries()) {
    const candidates = [...pending].filter(([, text]) => letters[index]?.includes(text))
    const next = all[index + 1]
    const isCoveredByNext =
      next?.source === revision.source && candidates.every(([, text]) => letters[index + 1]?.includes(text))
    if (isCoveredByNext || (candidates.length === 0 && eras.length > 0)) continue
    let pages: BlockPage[]
    try {
      pages = [known(revision.source), known(revision.copy)]
    } catch {
      // A revision that does not parse is passed over, and the next one dates its blocks.
      continue
    }
    const [source, old] = pages as [BlockPage, BlockPage]
    const [translation, editing] = [new Pairing(source, old, new Map()), new Pairing(old, copy, new Map())]
    const before = pending.size
    for (const [block] of candidates) {
      const earlier = editing.originalOf.get(block)
      if (!earlier || wordingOf(old, earlier) !== wordingOf(copy, block)) continue
      const original = translation.originalOf.get(earlier)
      sources.set(block, original && textOf(source, original))
      pending.delete(block)
    }
    if (pending.size < before || eras.length === 0)
      eras.push({source, copy: old, translation, editing, isFirst: eras.length === 0})
  }

  const translations = new Map<string, string[]>()
  for (const [block, text] of sources)
    if (text !== undefined) translations.set(text, [...(translations.get(text) ?? []), textOf(copy, block)])
  const [oldest] = eras
  if (!oldest || eras.every(({source}) => lines(source.source) === lines(oldest.source.source)))
    return {page: oldest?.source ?? page, translations}

  const edits = [...sources].map(([block, text]): Edit => {
    const action = text === undefined ? 'hide' : 'replace'
    return {id: block.id, action, blocks: [block], was: textOf(copy, block), local: text ?? ''}
  })
  for (const edit of omissions(page, eras, new Set(translations.keys()))) {
    edits.push(edit)
    translations.set(edit.local, [])
  }
  return {page: parsePage(textWith(copy, edits), page.syntax), translations}
}

/**
 * Puts back the source that the copy leaves out on purpose: what it lacked from the start, or had and then dropped.
 * Source that came later is not here, and neither is source that has changed since, so both are work to do.
 */
function omissions(page: BlockPage, eras: readonly Era[], taken: Set<string>): Edit[] {
  const standing = new Set(blocksBelow(page.root).map((block) => textOf(page, block)))
  const edits: Edit[] = []
  for (const {source, translation, editing, isFirst} of eras) {
    const today = (block: PageBlock): PageBlock | undefined =>
      editing.copyOf.get(translation.copyOf.get(block) as PageBlock)
    const found: string[] = []
    for (const container of [source.root, ...blocksBelow(source.root)]) {
      const parent = today(container)
      let anchor: PageBlock | undefined
      for (const block of parent ? container.children : []) {
        const [text, own] = [textOf(source, block), today(block)]
        if (own?.parent === parent) anchor = own
        const isOmitted = !own && (isFirst || translation.copyOf.has(block)) && standing.has(text)
        // A translated twin may be this very block, which a later revision added to the copy.
        const isTaken = [block, ...blocksBelow(block)].some((part) => taken.has(textOf(source, part)))
        if (!parent || !isOmitted || isTaken) continue
        const added = looseBlock(`new-${edits.length}`, block.kind, text)
        const place = {parent, side: anchor ? 'after' : 'start', anchor} as const
        edits.push({id: added.id, action: 'insert', blocks: [added], was: '', local: text, place})
        found.push(text)
        anchor = added
      }
    }
    for (const text of found) taken.add(text)
  }
  return edits
}
