/**
 * Reads an edited copy of a page as the translations of the page's units. Each run of the copy goes into the smallest
 * units that can hold it. The result is then tried, because Markdown lets a block change its neighbour. A container
 * that does not come out as in the copy is translated whole, and so at worst is the page.
 */

import {groupBy} from '../../../values/group.js'
import {Pairing} from '../../diff/pair.js'
import {findRuns} from '../../diff/runs.js'
import {type BlockPage, blocksBelow, type PageBlock, textOf} from '../../page/block.js'
import {parsePage} from '../../page/read-page.js'
import {alignmentOf} from '../../page/row.js'
import {arrange} from '../../text/arrange.js'
import {render} from '../../text/render.js'
import {
  composeBlock,
  editsFor,
  hidingUnits,
  layoutEdits,
  nearestOfKind,
  type Translation
} from '../compose.js'
import {hideMark, joinMark} from '../file/catalog.js'
import {type Unit, unitsOf} from '../units/units.js'
import {type Hints, printOf} from './hints.js'
import {assignRuns, type Runs} from './owners.js'
import {folded, sayingOf, translationsOfRun} from './read-run.js'

export interface CopyReading extends Runs {
  /** The units that the copy does not have as the source does. */
  translations: Map<Unit, Translation>
  pairing: Pairing
}

export function readCopy(page: BlockPage, copy: BlockPage, hints: Hints = new Map()): CopyReading {
  const byPrint = groupBy(copy.leaves, (leaf) => printOf(textOf(copy, leaf)))
  const expected = new Map(
    [...hints].flatMap(([block, prints]) => {
      const leaves = prints.flatMap((print) => byPrint.get(print) ?? [])
      const leaf = leaves.find(({kind}) => kind === block.kind)
      return leaf ? [[block, textOf(copy, leaf)] as const] : []
    })
  )
  const pairing = new Pairing(page, copy, expected)
  const splits = findRuns(page, copy, pairing)
  const opaque = new Set(blocksBelow(page.root).filter((block) => hasOwnOrder(block, hints, byPrint)))
  for (let attempt = 0; ; attempt++) {
    const runs = assignRuns({page, copy, pairing, opaque, hints, splits})
    const translations = translationsIn(page, copy, runs)
    const failed = opaque.has(page.root) ? undefined : failuresOf(page, copy, translations, attempt > 0)
    if (!failed) return {...runs, translations, pairing}
    const before = opaque.size
    for (const [ours, theirs] of runs.containers) if (failed.has(theirs)) opaque.add(ours)
    if (attempt > 1 || (attempt > 0 && opaque.size === before)) opaque.add(page.root)
  }
}

/**
 * Whether the copy has put the items of a list or the rows of a table in another order, as by its own alphabet. Such a
 * container is one entry, and stays so, as pairing its children by their places would give each the wrong text.
 */
function hasOwnOrder(block: PageBlock, hints: Hints, byPrint: ReadonlyMap<string, PageBlock[]>): boolean {
  if (block.kind !== 'list' && block.kind !== 'table') return false
  if (hints.get(block)?.length) return true
  const printsIn = (child: PageBlock): string[] =>
    [child, ...blocksBelow(child)].flatMap((own) => hints.get(own) ?? [])
  const owners = groupBy(
    block.children.flatMap((child) => [...new Set(printsIn(child))]),
    String
  )
  const starts = block.children.flatMap((child) => {
    // Only a text that one child had, and that the copy has once, shows where that child is now.
    const print = printsIn(child).find(
      (own) => owners.get(own)?.length === 1 && byPrint.get(own)?.length === 1
    )
    return byPrint.get(print ?? '')?.[0]?.start ?? []
  })
  return starts.some((start, index) => start < (starts[index - 1] ?? 0))
}

/** The containers of the copy that the translations do not give: the innermost, or those at the top. */
function failuresOf(
  page: BlockPage,
  copy: BlockPage,
  translations: Map<Unit, Translation>,
  atTop: boolean
): Set<PageBlock> | undefined {
  const blocks = new Set(Array.from(translations.keys(), ({block}) => block))
  const texts = new Map(
    [...blocks].map((block) => [block, composeBlock(page, block, translations) as string])
  )
  const {text} = render(page, arrange(page, [...editsFor(page, texts), ...layoutEdits(translations)]).root)
  if (text === copy.source) return undefined
  let result: BlockPage
  try {
    result = parsePage(text, copy.syntax)
  } catch {
    return new Set(copy.root.children)
  }
  if (sayingOf(result.tree) === sayingOf(copy.tree)) return undefined
  const describe = (own: BlockPage, block: PageBlock): string =>
    block.node
      ? sayingOf(block.node)
      : block.children.map((child) => describe(own, child)).join() || folded(textOf(own, block))
  const containers = (own: BlockPage): PageBlock[] =>
    (atTop ? own.root.children : blocksBelow(own.root)).filter(({children}) => children.length > 0)
  const present = new Set(containers(result).map((block) => describe(result, block)))
  const absent = new Set(containers(copy).filter((block) => !present.has(describe(copy, block))))
  return new Set([...absent].filter(({children}) => !children.some((child) => absent.has(child))))
}

function translationsIn(
  page: BlockPage,
  copy: BlockPage,
  {runs, containers, joined}: Runs
): Map<Unit, Translation> {
  const translations = new Map<Unit, Translation>()
  for (const [block, run] of runs) {
    const text = joined.has(block) ? joinMark : hideMark
    const own =
      run.length > 0
        ? translationsOfRun(page, copy, block, run)
        : hidingUnits(page, block).map((unit) => [unit, {text, layout: []}] as const)
    for (const [unit, translation] of own) translations.set(unit, translation)
  }

  for (const [ours, theirs] of containers) {
    const layout = layoutOf(ours, theirs)
    if (layout.length === 0) continue
    const units = blocksBelow(ours)
      .filter((block) => nearestOfKind(block, ours.kind) === ours && runs.get(block)?.length)
      .flatMap((block) => unitsOf(page).byBlock.get(block) ?? [])
    // With no translated entry to hold the layout, the first one without words does.
    const holder =
      units.find((unit) => translations.has(unit)) ?? units.find((unit) => !unit.slot && !unit.hasWords)
    if (!holder) continue
    const own = translations.get(holder) ?? {text: holder.source, layout: []}
    translations.set(holder, {...own, layout: [...own.layout, ...layout]})
  }
  return translations
}

function layoutOf(ours: PageBlock, theirs: PageBlock): string[] {
  return Object.entries(ours.settings ?? {}).flatMap(([name, was]) => {
    const value = theirs.settings?.[name] ?? null
    const isSame = name === 'align' ? alignmentOf(String(was)) === alignmentOf(String(value)) : was === value
    const isMoot =
      name === 'loose'
        ? Math.min(ours.children.length, theirs.children.length) < 2
        : name === 'spacing' && value === null
    return isSame || isMoot ? [] : `${ours.kind}.${name}=${value}`
  })
}
