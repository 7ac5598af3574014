/**
 * A copy that was made before the source changed lacks the change, and a plain diff would record that as an edit and
 * so undo it. An overlay therefore remembers the fingerprints of the page that it was diffed against. With them, an
 * edit can be seen to remove what the source has added since, or to restore what the source has taken away.
 */

import type {Edit} from '../edits/edit.js'
import {withoutEdits} from '../edits/edit.js'
import {
  type BlockPage,
  blocksBelow,
  isHeading,
  leavesOf,
  looseBlock,
  type PageBlock,
  textOf
} from '../page/block.js'
import {fingerprint, fingerprintOf} from '../page/identity.js'
import {findLiterals, wordsAround} from '../page/literals.js'
import type {Stored} from '../stored/format.js'
import {longestRising, type Pair} from './align.js'
import {overlap, type Tokens, wordsOf} from './likeness.js'

/** The fingerprints of a page's units in order, a line for each heading. */
export function fingerprintsOf(page: BlockPage): string[] {
  const lines: string[][] = []
  for (const leaf of page.leaves) {
    if (lines.length === 0 || isHeading(leaf)) lines.push([])
    lines.at(-1)?.push(fingerprintOf(leaf))
  }
  return lines.map((line) => line.join(' '))
}

/** The same list for the page that an overlay was diffed against, if the overlay tells all of it. */
export function earlierFingerprints(stored: Stored | undefined): readonly string[] | undefined {
  const units = stored && earlierUnits(stored)
  return stored?.overlay.metadata.diffedAgainst ?? (units?.isComplete ? [units.prints.join(' ')] : undefined)
}

/** The units of the page that the overlay was diffed against. Version 1 has only its outline, which may leave some out. */
function earlierUnits({overlay, outline}: Stored): {prints: string[]; isComplete: boolean} {
  const {diffedAgainst} = overlay.metadata
  if (diffedAgainst) return {prints: diffedAgainst.join(' ').split(' '), isComplete: true}
  const olds = blocksBelow(outline.root)
  return {
    prints: olds.filter(({children, lost}) => children.length === 0 && !lost).map(fingerprintOf),
    isComplete: olds.length > 0 && outline.skipped === 0 && olds.every(({skipped}) => skipped === 0)
  }
}

/**
 * Takes the edits that would undo a change of the source out of `fresh`, and gives them as `undoing`. `earlier` are the
 * edits of `previous`. The unresolved ones among those are not judged here.
 */
export function withoutUndoing(
  page: BlockPage,
  copy: BlockPage,
  fresh: readonly Edit[],
  previous: Stored,
  earlier: readonly Edit[]
): {edits: Edit[]; undoing: Edit[]} {
  const {prints, isComplete} = earlierUnits(previous)
  const [old, present] = [new Set(prints), new Set(page.leaves.map(fingerprintOf))]
  const editedAt = new Set(
    earlier.flatMap(({blocks, trouble}) =>
      [...blocks, ...(trouble?.addedBlocks ?? [])].map(({start}) => start)
    )
  )
  const notes = new Set(earlier.flatMap(({action, local}) => (action === 'insert' ? local : [])))
  const isNew = (leaf: PageBlock): boolean =>
    isComplete && !old.has(fingerprintOf(leaf)) && !editedAt.has(leaf.start)
  const isGone = (print: string): boolean => old.has(print) && !present.has(print)
  const copyBlocks = new Map(blocksBelow(copy.root).map((block) => [textOf(copy, block), block]))
  const restores = ({local}: Edit): boolean => {
    const block = notes.has(local) ? undefined : copyBlocks.get(local)
    return block !== undefined && leavesOf(block).every((leaf) => isGone(fingerprintOf(leaf)))
  }
  const isReordered = hasOtherOrder(prints, page.leaves.map(fingerprintOf))
  const movedAt = new Set(earlier.flatMap(({action, blocks}) => (action === 'move' ? blocks[0]?.start : [])))

  const undoing: Edit[] = []
  const dropped = new Set<Edit>()
  const edits = fresh.map((edit): Edit => {
    const block = edit.blocks[0] as PageBlock
    const removesNew = edit.action === 'hide' && !editedAt.has(block.start) && leavesOf(block).every(isNew)
    const movesBack = edit.action === 'move' && isReordered && !movedAt.has(block.start)
    if (removesNew || movesBack || (edit.local && restores(edit))) {
      undoing.push(edit)
      dropped.add(edit)
    } else if (edit.action === 'replace' && block.parent && notes.has(edit.local) && isNew(block)) {
      // A translator's own addition was paired with a block that the source has added beside it.
      undoing.push(edit)
      const note = looseBlock(
        `new-${fingerprint(block.kind, edit.local)}-${block.id}`,
        block.kind,
        edit.local
      )
      const place = {parent: block.parent, side: 'after', anchor: block} as const
      return {
        id: note.id,
        action: 'insert',
        blocks: [note],
        was: '',
        local: edit.local,
        place,
        near: edit.was
      }
    }
    return edit
  })
  return {edits: withoutEdits(edits, dropped), undoing}
}

/**
 * The new replacements that may have been written for an older text, which nothing proves. `isBehind` says that the
 * copy is known to lack some other change of the source.
 */
export function findDoubtful(
  page: BlockPage,
  edits: readonly Edit[],
  earlier: readonly Edit[],
  previous: Stored | undefined,
  isBehind: boolean
): Edit[] {
  const before = new Map(
    earlier.flatMap((edit) =>
      edit.action === 'replace' && !edit.trouble ? [[edit.blocks[0]?.start, edit.local]] : []
    )
  )
  const replacements = edits.filter(
    ({action, trouble, blocks}) => action === 'replace' && !trouble && blocks[0] !== page.root
  )
  const units = previous && earlierUnits(previous)
  const old = new Set(units?.prints)
  const untranslated = new Set(findUntranslated(replacements))
  return replacements.filter((edit) => {
    const block = edit.blocks[0] as PageBlock
    if (before.get(block.start) === edit.local) return false
    // If the overlay has caught up with a changed block since, by carrying or resolving, the copy may not have.
    const hasChanged = units?.isComplete && block.children.length === 0 && !old.has(fingerprintOf(block))
    return untranslated.has(edit) || (hasChanged && (isBehind || before.has(block.start)))
  })
}

/** In a translation, a paragraph that differs from its source but has nearly all of its words is likely an older source. */
function findUntranslated(replacements: readonly Edit[]): Edit[] {
  // Code, addresses, names and numbers are the same in any language.
  const wordsIn = (text: string): Tokens =>
    wordsOf(wordsAround(text, findLiterals(text), () => ' ').replace(/[\p{Lu}\d@][\p{L}\d]*/gu, ' '))
  const paragraphs = replacements.filter(({blocks}) => blocks[0]?.kind === 'p')
  const alike = paragraphs.filter(({was, local}) => {
    if (overlap(wordsOf(was), wordsOf(local)) < 0.6) return false
    const words = wordsIn(was)
    return words.length >= 6 && overlap(words, wordsIn(local)) >= 0.8
  })
  // A variant in the same language has many such edits.
  return alike.length * 3 < paragraphs.length ? alike : []
}

/** Whether the units that each list has once stand in another order. */
function hasOtherOrder(before: string[], after: string[]): boolean {
  const placesIn = (prints: string[]): Map<string, number> => {
    const places = new Map<string, number>()
    for (const [index, print] of prints.entries()) places.set(print, places.has(print) ? -1 : index)
    return places
  }
  const now = placesIn(after)
  const pairs = [...placesIn(before)]
    .map(([print, index]): Pair => [index, now.get(print) ?? -1])
    .filter(([from, to]) => from >= 0 && to >= 0)
  return longestRising(pairs).length < pairs.length
}
