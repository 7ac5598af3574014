/**
 * An author who knows both languages adds, moves or wraps a block in the source and in the copy before one sync. Against
 * the record, the copy's half looks like a translator's edit, and the source's half would then be made a second time.
 * So each change of the source beside an edit is tried in the record, and is kept if a smaller edit then explains the copy.
 * New words in an old block are never taken over, since nothing shows whether its translation was written for them.
 */

import {withReplacements} from '../../../text/replace.js'
import {type BlockPage, blocksBelow, type PageBlock, textOf} from '../../page/block.js'
import {tryToParsePage} from '../../page/read-page.js'
import type {Catalog} from '../file/catalog.js'
import {type TakenEdits, takeEdits} from './exchange.js'
import {printOf} from './hints.js'
import {readCopy} from './read-copy.js'
import {type CopyRecord, moveRecord} from './record.js'
import {rewritePage} from './rewrite.js'
import {groupMoves, type Hunk, hunksBetween, leavesOnlyIn, rewordedLeaves} from './source-changes.js'

/** As `takeEdits`, but a change that both the copy and the source, now `page`, have made is no edit. */
export function takeOwnEdits(
  record: CopyRecord,
  copy: BlockPage,
  catalog: Catalog,
  page: BlockPage
): TakenEdits {
  const plain = takeEdits(record, copy, catalog)
  const old = record.page
  if (old === page || sizeOf(plain) === 0) return plain
  const inCopy = new Set(copy.leaves.map((leaf) => printOf(textOf(copy, leaf))))
  const target = withOldWords(page, old, inCopy)
  const hunks = target ? hunksBetween(old, target) : []
  const edited = new Set(
    [...plain.taken.keys(), ...plain.clashes.map(({unit}) => unit)].flatMap(({block}) => idsIn(block))
  )
  const isBesideEdit = ({around}: Hunk): boolean => around.some(({id}) => edited.has(id))
  if (!target || !hunks.some(isBesideEdit)) return plain

  const kept = keptAlthoughDeleted(record, target, inCopy)
  let best = {record, size: sizeOf(plain), hunks: [] as Hunk[]}
  for (const group of groupMoves(hunks)) {
    if (!group.some(isBesideEdit) || group.some(({was}) => was.leaves.some((leaf) => kept.has(leaf))))
      continue
    const tried = [...best.hunks, ...group]
    const replacements = tried.map(({was, now}) => ({...was, text: target.source.slice(now.start, now.end)}))
    const next = recordFor(withReplacements(old.source, replacements), record, copy)
    const size = next ? sizeOf(takeEdits(next, copy, catalog)) : Infinity
    if (next && size < best.size) best = {record: next, size, hunks: tried}
  }

  // Which text translates a new block is a guess. So is any other structure that is left beside a change, which may be half of it.
  const arrived = leavesOnlyIn(best.record.page, old)
  const nearChange = new Set(hunks.flatMap(({around, now}) => [...around, ...now.leaves]).map(({id}) => id))
  const isGuess = (block: PageBlock, run: readonly PageBlock[]): boolean => {
    const isPlain = block.children.length === 0 && run.length === 1 && run[0]?.kind === block.kind
    return arrived.has(block) || (!isPlain && idsIn(block).some((id) => nearChange.has(id)))
  }
  return takeEdits(best.record, copy, catalog, {isGuess})
}

const idsIn = (block: PageBlock): string[] => [block, ...blocksBelow(block)].map(({id}) => id)

function sizeOf({taken, clashes}: TakenEdits): number {
  const texts = [...Array.from(taken.values(), ({text}) => text), ...clashes.map(({copy}) => copy)]
  return texts.reduce((sum, text) => sum + text.length + 1, 0)
}

/** The page with the old text of each reworded block, unless the copy has the new text as it is, as it may have code. */
function withOldWords(page: BlockPage, old: BlockPage, inCopy: ReadonlySet<string>): BlockPage | undefined {
  const reworded = [...rewordedLeaves(old, page)].filter(([leaf]) => !inCopy.has(printOf(textOf(page, leaf))))
  return rewritePage(page, new Set(), new Map(reworded.map(([leaf, was]) => [leaf, textOf(old, was)])))
}

/** The recorded leaves that `page` has lost, and that the copy still shows. */
function keptAlthoughDeleted(
  {page: old, hints}: CopyRecord,
  page: BlockPage,
  inCopy: ReadonlySet<string>
): Set<PageBlock> {
  const printsOf = (leaf: PageBlock): readonly string[] => hints.get(leaf) ?? [printOf(textOf(old, leaf))]
  const gone = leavesOnlyIn(old, page)
  const ofOthers = new Set(old.leaves.flatMap((leaf) => (gone.has(leaf) ? [] : printsOf(leaf))))
  return new Set(
    [...gone].filter((leaf) => printsOf(leaf).some((print) => inCopy.has(print) && !ofOthers.has(print)))
  )
}

/** The record of the copy if it was made from this source, less the new blocks that it lacks. */
function recordFor(source: string, record: CopyRecord, copy: BlockPage): CopyRecord | undefined {
  const whole = tryToParsePage(source, record.page.syntax)
  if (!whole) return undefined
  const {runs} = readCopy(whole, copy, moveRecord(record, whole).hints)
  const lacking = [...leavesOnlyIn(whole, record.page)].filter((leaf) => runs.get(leaf)?.length === 0)
  const page = rewritePage(whole, new Set(lacking))
  return page && moveRecord(record, page)
}
