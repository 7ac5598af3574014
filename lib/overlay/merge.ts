/**
 * Merging serves translations that are kept as forks of their source. The copy is diffed against the old source, and
 * that overlay is applied to the new one. Each edit in conflict is first written as ordinary text, so that it lands in
 * the right list or quote, and its lines are then replaced by git's markers around the three versions.
 */

import {withoutBom} from '../text/decode.js'
import {endOfLine, lineStart} from '../text/lines.js'
import {createLocator} from '../text/positions.js'
import {lineEnding, withPrefix} from '../text/prefix.js'
import {type Replacement, withReplacements} from '../text/replace.js'
import {addSuggestions, carryEdits} from './carry/edits.js'
import type {Conflict} from './conflict.js'
import {diffPage} from './diff-page.js'
import {keepLocal, takeBase} from './edits/decide.js'
import {type Edit, withoutEdits} from './edits/edit.js'
import {toConflict} from './edits/to-conflict.js'
import {type BlockPage, blocksBelow, leavesOf, textOf} from './page/block.js'
import {fingerprintIn} from './page/identity.js'
import {parsePage} from './page/read-page.js'
import type {PageSyntax} from './page/syntax.js'
import {bindStored} from './recognise/bind.js'
import {readStored} from './stored/format.js'
import {arrange} from './text/arrange.js'
import type {Output} from './text/output.js'
import {invert, pieceAt, sourceOffsetOf} from './text/pieces.js'
import {render} from './text/render.js'

export interface MergeOptions {
  syntax: PageSyntax
  carry: boolean
  /** The length of a conflict marker. */
  markerSize: number
}

export interface Merged {
  /** With the line ends of the copy, and without a byte order mark. */
  text: string
  /** Each has markers in the text. Positions are in the new source. */
  conflicts: Conflict[]
  carried: Conflict[]
  /** The copy's moves and settings that no longer fit. They hold no words, so the new source stands. */
  dropped: Conflict[]
  /** The blocks of the new source that no edit covers and that the old one lacks, with their lines in `text`. */
  added: {line: number; markdown: string}[]
}

/** Brings `copy`, which was made from `base`, up to date with `next`. */
export function mergeCopy(base: string, copy: string, next: string, options: MergeOptions): Merged {
  const [oldText, copyText, newText] = [base, copy, next].map((text) =>
    withoutBom(text).replace(lineEnding, '\n')
  ) as [string, string, string]
  const {overlay, page: old} = diffPage(oldText, copyText, options.syntax, undefined)
  const page = parsePage(newText, old.syntax)
  const strict = withoutRepeats(page, old, bindStored(page, readStored(overlay, '')))
  addSuggestions(page, strict)
  const isCarried = ({trouble}: Edit): boolean => options.carry && trouble?.suggestion !== undefined
  let edits = options.carry ? carryEdits(page, strict) : strict
  edits = takeBase(edits, edits.filter(isCarried))

  const locate = createLocator(page.source)
  const describe = (edit: Edit): Conflict[] =>
    edit.trouble ? [toConflict(page, edit, edit.trouble, locate)] : []
  const dropped = edits.filter(({trouble, action}) => trouble && (action === 'move' || action === 'set'))
  edits = takeBase(edits, dropped)
  const conflicts = new Map(edits.flatMap((edit) => describe(edit).map((conflict) => [edit, conflict])))
  const kept = keepLocal(
    page,
    edits,
    new Map([...conflicts].map(([edit, {now, local}]) => [edit, now ?? local]))
  )
  const {root, refused} = arrange(page, takeBase(kept.edits, kept.unplaced))
  for (const [edit, reason] of refused)
    if (edit.local && !edit.trouble)
      conflicts.set(edit, toConflict(page, edit, {kind: 'orphaned', reason}, locate))
  const output = render(page, root)

  const markers = conflictMarkers(output, [...conflicts.values()], options.markerSize)
  const text = withReplacements(output.text, markers)
  const eol = /\r\n?|\n/.exec(copy)?.[0] ?? '\n'
  return {
    text: text.replaceAll('\n', eol),
    conflicts: [...conflicts.values()],
    carried: strict.filter(isCarried).flatMap(describe),
    dropped: dropped.flatMap(describe),
    added: addedBlocks(page, old, output, markers, text)
  }
}

const printsOf = (page: BlockPage): Set<string> => new Set(page.leaves.map(({id}) => fingerprintIn(id)))

/** A block that both the copy and the source have added stands once, as with git. */
function withoutRepeats(page: BlockPage, old: BlockPage, edits: Edit[]): Edit[] {
  const known = printsOf(old)
  const added = blocksBelow(page.root).filter((block) =>
    leavesOf(block).some(({id}) => !known.has(fingerprintIn(id)))
  )
  const texts = new Set(added.map((block) => textOf(page, block)))
  return withoutEdits(
    edits,
    new Set(edits.filter(({action, local}) => action === 'insert' && texts.has(local)))
  )
}

function conflictMarkers({text, pieces}: Output, conflicts: Conflict[], size: number): Replacement[] {
  const pieceOf = new Map(pieces.map((piece) => [piece.stale, piece]))
  const around = (local: string, was: string, now: string): string =>
    `${'<'.repeat(size)} translation\n${local}${'|'.repeat(size)} old source\n${was}${'='.repeat(size)}\n${now}${'>'.repeat(size)} new source`

  let taken = 0
  const placed = conflicts.map((conflict) => ({conflict, piece: pieceOf.get(conflict.id)}))
  return placed
    .sort((left, right) => (left.piece?.start ?? text.length) - (right.piece?.start ?? text.length))
    .map(({conflict: {local, was, now, kind}, piece}) => {
      const [start, end] = piece ? [lineStart(text, piece.start), endOfLine(text, piece.end)] : [-1, -1]
      if (!piece || start < taken) {
        // Text that has no place of its own goes at the end, where it is at least not lost.
        const [ours = '', old = ''] = [local, was].map((side) => side && `${side}\n`)
        return {start: text.length, end: text.length, text: `\n${around(ours, old, '')}\n`}
      }
      taken = end
      const [lead, tail] = [text.slice(start, piece.start), text.slice(piece.end, end)]
      const prefix = lead
        .replace(/\[[ xX]\] +$/, '')
        .replace(/\[\^.*\]: */, '    ')
        .replace(/[^>\t]/g, ' ')
      const lines = (side: string): string => side && `${lead}${withPrefix(side, prefix)}${tail}\n`
      const written = `${text.slice(start, end)}\n`
      const isStale = kind === 'stale' && now !== undefined
      return {
        start,
        end,
        text: isStale ? around(lines(local), lines(was), written) : around(written, lines(was), '')
      }
    })
}

function addedBlocks(
  page: BlockPage,
  old: BlockPage,
  output: Output,
  markers: Replacement[],
  text: string
): Merged['added'] {
  const known = printsOf(old)
  const copied = invert(output.pieces.filter((piece) => piece.copied))
  const locate = createLocator(text)
  return page.leaves.flatMap((block) => {
    const markdown = textOf(page, block)
    const isShown = (pieceAt(copied, block.start)?.end ?? 0) > block.start
    const offset = sourceOffsetOf(copied, block.start)
    if (known.has(fingerprintIn(block.id)) || !isShown || !/\p{L}/u.test(markdown)) return []
    const at = markers.reduce(
      (sum, {start, end, text}) => (end <= offset ? sum + text.length - (end - start) : sum),
      offset
    )
    return {line: locate([at, at]).start.line, markdown}
  })
}
