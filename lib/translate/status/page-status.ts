import type {Problem} from '../../messages/problem.js'
import {
  applyToText,
  type BlockPage,
  blocksBelow,
  type Conflict,
  createCatalog,
  type Edit,
  hideMark,
  isInPage,
  isMachineText,
  isMark,
  type Layer,
  type PageBlock,
  type PageSyntax,
  parseShared,
  proseTest,
  type StackResult,
  sourceOffsetOf,
  textOf,
  textOfRun,
  toSource,
  unitsOf
} from '../../overlay/index.js'
import {createLocator} from '../../text/positions.js'
import type {Counts} from './summary.js'

export interface ListedBlock {
  line: number
  markdown: string
}

/** What overlays have done to a page, and what they have left. Lines are those of the source. */
export interface PageStatus extends Counts {
  conflicts: Conflict[]
  warnings: Problem[]
  edits: {line: number; action: Edit['action']; source: string; local: string}[]
  untouchedBlocks: ListedBlock[]
  todoBlocks: ListedBlock[]
  omittedBlocks: ListedBlock[]
}

/** Nobody translates these. */
const wordless = new Set(['marker', 'rule', 'comment'])

const isProse = proseTest(createCatalog())

export function statusOf(source: string, layers: readonly Layer[], syntax: PageSyntax): PageStatus {
  const {passes, conflicts, warnings} = applyToText(source, layers, syntax, false, true)
  const page = passes[0]?.page ?? parseShared(source, syntax)
  const locate = createLocator(page.source)
  const lineAt = (offset: number): number => locate([offset, offset]).start.line
  const list = (block: PageBlock, markdown = textOf(page, block)): ListedBlock => ({
    line: lineAt(block.start),
    markdown
  })

  const touchedBy = passes.map(touchedStarts)
  const isTouched = ({start}: PageBlock, from = 0): boolean =>
    touchedBy.some((own, index) => index >= from && own.has(start))
  const untouched = page.leaves.filter((block) => !isTouched(block) && !wordless.has(block.kind))
  // A PO file knows which cells of a row are done. For other overlays, an edited block is done.
  const po = passes[0]?.po
  const todo = po
    ? [...po.todo, ...po.refused.map(({unit}) => unit).filter(isProse)].filter(
        ({block}) => !isTouched(block, 1)
      )
    : unitsOf(page).all.filter((unit) => isProse(unit) && !isTouched(unit.block))

  const edits: PageStatus['edits'] = []
  const omittedBlocks: ListedBlock[] = []
  for (const pass of passes) {
    const lineOf = (start: number): number =>
      lineAt(pass.pieces ? toSource(pass.pieces, [start, start])[0] : start)
    for (const block of omittedBy(pass))
      omittedBlocks.push({line: lineOf(block.start), markdown: textOf(pass.page, block)})
    for (const {unit, text} of pass.po?.current ?? [])
      if (!isMark(text))
        edits.push({line: lineOf(unit.block.start), action: 'replace', source: unit.source, local: text})
    for (const edit of pass.po ? [] : pass.edits) {
      if (edit.trouble) continue
      const start = startOf(edit)
      edits.push({
        line: start === undefined ? (edits.at(-1)?.line ?? 1) : lineOf(start),
        ...sidesOf(pass.page, edit)
      })
    }
  }
  const stale = conflicts.filter(({kind}) => kind === 'stale').length
  return {
    current: edits.length,
    stale,
    orphaned: conflicts.length - stale,
    untouched: untouched.length,
    todo: todo.length,
    omitted: omittedBlocks.length,
    machine: layers
      .flatMap(({po}) => po?.catalog.entries ?? [])
      .filter((entry) => !entry.obsolete && isMachineText(entry)).length,
    conflicts,
    warnings,
    edits,
    untouchedBlocks: untouched.map((block) => list(block)),
    todoBlocks: todo.map(({block, source}) => list(block, source)),
    omittedBlocks
  }
}

type Pass = StackResult['passes'][number]

/** Where the blocks that an overlay replaces or hides start in the source. */
function touchedStarts({edits, pieces}: Pass): Set<number> {
  const blocks = edits.flatMap(({action, blocks}) =>
    action === 'replace' || action === 'hide' ? blocks.filter(isInPage) : []
  )
  return new Set(
    blocks
      .flatMap((block) => [block, ...blocksBelow(block)])
      .map(({start}) => (pieces ? sourceOffsetOf(pieces, start) : start))
  )
}

/** A paragraph whose translation is merged with its neighbour's is not left out. */
function omittedBy({edits, po}: Pass): PageBlock[] {
  const marked = po && new Set(po.current.flatMap(({unit, text}) => (text === hideMark ? unit.block : [])))
  return edits
    .flatMap(({action, trouble, blocks, mergedInto}) =>
      action === 'hide' && !trouble && !mergedInto ? blocks : []
    )
    .filter((block) => isInPage(block) && (marked?.has(block) ?? true))
    .flatMap((block) => [block, ...blocksBelow(block)])
    .filter(({children, kind}) => children.length === 0 && kind !== 'marker' && kind !== 'tag')
}

function startOf({blocks, place}: Edit): number | undefined {
  return (
    blocks.find(isInPage)?.start ?? (place?.anchor && isInPage(place.anchor) ? place.anchor.end : undefined)
  )
}

function sidesOf(
  page: BlockPage,
  {action, blocks, local, setting}: Edit
): Omit<PageStatus['edits'][number], 'line'> {
  return setting
    ? {action, source: `${setting.name}: ${setting.was}`, local: `${setting.name}: ${setting.value}`}
    : {action, source: textOfRun(page, blocks.filter(isInPage)), local}
}

/** The status of one page in one language. */
export interface FileStatus extends Omit<PageStatus, 'warnings'> {
  file: string
  language: string
  overlays: string[]
}
