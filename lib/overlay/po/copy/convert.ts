import {keepLocal, takeBase} from '../../edits/decide.js'
import type {Edit} from '../../edits/edit.js'
import {isLost} from '../../edits/edit.js'
import {type BlockPage, isInPage, textOf} from '../../page/block.js'
import {parsePage} from '../../page/read-page.js'
import {arrange} from '../../text/arrange.js'
import {render} from '../../text/render.js'
import {type Catalog, type Entry, emptyEntry} from '../file/catalog.js'
import {setTranslations} from '../set-translations.js'
import {onOneLine} from '../units/prose.js'
import {updateCatalog} from '../update.js'
import {type Hints, printOf} from './hints.js'
import {type CopyReading, readCopy} from './read-copy.js'

/** The text of a page with some edits. */
export const textWith = (page: BlockPage, edits: readonly Edit[]): string =>
  render(page, arrange(page, edits).root).text

/** Hints from the translations that blocks are known to have, by the text of their source. None means left out. */
export function hintsByText(page: BlockPage, known: ReadonlyMap<string, readonly string[]>): Hints {
  return new Map(
    page.leaves.flatMap((block) => {
      const texts = known.get(textOf(page, block))
      return texts ? [[block, texts.flatMap((text) => [text, ...text.split(/\n\s*\n/)]).map(printOf)]] : []
    })
  )
}

/** A catalog for `page` with all that its copy says. `empty` gives the header. */
export function catalogOfCopy(
  page: BlockPage,
  copy: BlockPage,
  empty: Catalog,
  hints?: Hints
): {catalog: Catalog; reading: CopyReading} {
  const reading = readCopy(page, copy, hints)
  return {catalog: setTranslations(page, updateCatalog(page, empty).catalog, reading.translations), reading}
}

/**
 * A catalog with the edits of another kind of overlay. It is made for the page as it was when the stale edits were
 * written, so an update marks those. The text of every other conflict is kept as an obsolete entry.
 */
export function catalogOfEdits(page: BlockPage, edits: readonly Edit[], empty: Catalog): Catalog {
  const isStale = ({trouble, blocks, was, setting}: Edit): boolean =>
    trouble?.kind === 'stale' && !trouble.addedBlocks && !setting && was !== '' && blocks.every(isInPage)
  const stale = edits.filter(isStale)
  const others = edits.filter((edit) => edit.trouble && !isStale(edit))
  const kept = keepLocal(page, edits, new Map(stale.map((edit) => [edit, edit.local])))
  const rewound = stale.map(({id, blocks, was}): Edit => ({id, action: 'replace', blocks, was, local: was}))
  const syntax = {...page.syntax, version: 2} as const
  const [old, copy] = [rewound, takeBase(kept.edits, others)].map((own) =>
    parsePage(textWith(page, own), syntax)
  )
  const known = new Map(
    edits.flatMap(({action, was, local, blocks: [block]}): [string, string[]][] =>
      (action === 'replace' || action === 'hide') && !isLost(block) ? [[was, local ? [local] : []]] : []
    )
  )
  const {catalog} = catalogOfCopy(
    old as BlockPage,
    copy as BlockPage,
    empty,
    hintsByText(old as BlockPage, known)
  )

  return {...catalog, entries: [...catalog.entries, ...others.flatMap((edit) => entryOfEdit(edit) ?? [])]}
}

/** The obsolete entry that keeps the text of an edit, if it has any. */
export function entryOfEdit({was, near, local, blocks: [block]}: Edit): Entry | undefined {
  if (!local) return undefined
  const source = was || near || local
  const marks = /^#{1,6} /.exec(source)?.[0] ?? ''
  const bare = (text: string): string =>
    block?.kind === 'p' ? text.trim() : text.startsWith(marks) ? text.slice(marks.length) : text
  const key = block?.kind === 'p' ? onOneLine(source) : bare(source)
  // An addition was never a translation of its neighbour, so it must not come back as one.
  return {...emptyEntry, source: was ? key : `Added: ${key}`, text: bare(local), obsolete: true}
}
