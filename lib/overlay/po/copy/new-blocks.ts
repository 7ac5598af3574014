/**
 * A bilingual author adds a block to the source and its translation to the copy before one sync. The record knows
 * neither, so the translation would pass for an addition to its neighbour, and the new source would arrive beside it.
 * Such blocks are found by pairing the copy with the source as it is now. They are left out while the other edits are
 * taken, and then fill the new entries. Those are fuzzy, because the pairing is a guess.
 */

import type {Edit} from '../../edits/edit.js'
import {type BlockPage, type PageBlock, textOf} from '../../page/block.js'
import {parsePage} from '../../page/read-page.js'
import {type Catalog, isMark} from '../file/catalog.js'
import {matchEntries} from '../match.js'
import {setTranslations} from '../set-translations.js'
import {textWith} from './convert.js'
import {hintsFrom, type TakenEdits, takeEdits} from './exchange.js'
import {printOf} from './hints.js'
import {readCopy} from './read-copy.js'
import type {CopyRecord} from './record.js'

/** As `takeEdits`, for a copy that translates blocks which only `page` has. Gives nothing for any other copy. */
export function takeWithNewBlocks(
  record: CopyRecord,
  copy: BlockPage,
  catalog: Catalog,
  page: BlockPage
): TakenEdits | undefined {
  if (record.page === page) return undefined
  const known = new Set([
    ...record.page.leaves.map((leaf) => printOf(textOf(record.page, leaf))),
    ...[...record.hints.values()].flat()
  ])
  const newIn = (own: BlockPage): Set<PageBlock> =>
    new Set(own.leaves.filter((leaf) => !known.has(printOf(textOf(own, leaf)))))
  const [ours, theirs] = [newIn(page), newIn(copy)]
  if (ours.size === 0 || theirs.size === 0) return undefined

  const {runs, translations} = readCopy(page, copy, hintsFrom(page, catalog))
  for (const {unit, text} of matchEntries(page, catalog).matches.values()) if (text) ours.delete(unit.block)
  const runOf = (block: PageBlock): PageBlock[] => runs.get(block) ?? []
  const added = new Set(
    [...ours].filter((block) => runOf(block).length > 0 && runOf(block).every((own) => theirs.has(own)))
  )
  const found = new Map([...translations].filter(([{block}]) => added.has(block)))
  if (found.size === 0) return undefined

  const rest = without(copy, new Set([...added].flatMap(runOf)))
  if (!rest) return undefined
  const edits = takeEdits(record, rest, catalog)
  // If an old block now lacks its translation, what seemed new was an edit of that block.
  if (edits.clashes.length > 0 || [...edits.taken.values()].some(({text}) => isMark(text))) return undefined
  return {
    ...edits,
    catalog: setTranslations(page, edits.catalog, found, {stale: new Set(found.keys())}),
    taken: new Map([...edits.taken, ...found]),
    texts: new Set([...edits.texts, ...Array.from(found.values(), ({text}) => text)])
  }
}

/** The copy without some blocks, and without the containers that they leave empty. Gives nothing if that does not parse. */
function without(copy: BlockPage, blocks: ReadonlySet<PageBlock>): BlockPage | undefined {
  const isFrame = ({kind}: PageBlock): boolean => kind === 'title' || kind === 'tag' || kind === 'marker'
  const removedIn = (parent: PageBlock): PageBlock[] =>
    parent.children.flatMap((block) => {
      if (blocks.has(block)) return block
      const inner = removedIn(block)
      const isEmptied =
        inner.length > 0 && block.children.every((child) => isFrame(child) || inner.includes(child))
      return isEmptied ? block : inner
    })
  const edits = removedIn(copy.root).map(
    (block): Edit => ({id: block.id, action: 'hide', blocks: [block], was: textOf(copy, block), local: ''})
  )
  try {
    return parsePage(textWith(copy, edits), copy.syntax)
  } catch {
    return undefined
  }
}
