import type {Problem} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {createLocator} from '../text/positions.js'
import {findEdits} from './diff/find-edits.js'
import {earlierFingerprints, findDoubtful, fingerprintsOf, withoutUndoing} from './diff/older-copy.js'
import {expectedTexts, keepUnresolved, slotOf} from './diff/unresolved.js'
import type {Edit} from './edits/edit.js'
import {OverlayError, refuseConflictMarkers} from './errors.js'
import {bind, type Layer, parseShared, syntaxOf} from './layer.js'
import {type BlockPage, leavesOf} from './page/block.js'
import {parsePage} from './page/read-page.js'
import {latestVersion, mayNeedVersion2, type PageSyntax} from './page/syntax.js'
import {findBreaking} from './recognise/broken-pairs.js'
import type {Overlay} from './stored/format.js'
import {writeOverlay} from './stored/write.js'
import {withoutStaleMarks} from './text/stale-marks.js'
import {type EditWarning, toProblems} from './warnings/warning.js'

export interface PageDiff {
  overlay: Overlay
  /** The page as it was read. */
  page: BlockPage
  /** How many blocks of the page the copy leaves out. */
  omitted: number
  /** One for each change of the source that the copy lacks. */
  warnings: Problem[]
}

/**
 * Diffs a copy against its page. With `copyAge`, the overlay remembers this page for the next diff, and if the age is
 * `unknown`, an edit that would undo a change since the last diff is left out.
 */
export function diffPage(
  base: string,
  edited: string,
  syntax: PageSyntax,
  previous: Layer | undefined,
  copyAge?: 'current' | 'unknown'
): PageDiff {
  if (previous?.handwritten)
    throw new OverlayError(
      'overlay-damaged',
      previous.name,
      'It is written by hand, and a diff would replace it: edit it, or write to another file'
    )
  refuseConflictMarkers(edited, base, undefined)
  const earlierPage = parseShared(base, {...(previous && syntaxOf(previous)), ...syntax})
  const earlier = previous ? bind(earlierPage, previous) : []
  const page = previous ? upgrade(earlierPage, earlier) : earlierPage
  const {copy, edits: found} = diffTexts(page, edited, expectedTexts(page, earlier))
  for (const edit of findBreaking(page, found)) edit.unpaired = true
  const {edits: fresh, undoing} =
    previous?.stored && copyAge === 'unknown'
      ? withoutUndoing(page, copy, found, previous.stored, earlier)
      : {edits: found, undoing: []}

  const allowed = new Map(earlier.flatMap((edit) => (edit.allow ? [[slotOf(edit), edit.allow]] : [])))
  const edits = keepUnresolved(page, fresh, earlier).map((edit) =>
    allowed.has(slotOf(edit)) ? {...edit, allow: allowed.get(slotOf(edit))} : edit
  )
  const remembers = copyAge || previous?.stored?.overlay.metadata.diffedAgainst
  // While the copy is behind, the next diff must notice that too.
  const diffedAgainst = undoing.length > 0 ? earlierFingerprints(previous?.stored) : fingerprintsOf(page)
  const doubtful =
    copyAge === 'unknown' ? findDoubtful(page, edits, earlier, previous?.stored, undoing.length > 0) : []
  const omitted = edits.filter(
    ({action, mergedInto, trouble}) => action === 'hide' && !mergedInto && !trouble
  )
  return {
    overlay: writeOverlay(page, edits, {
      patchId: previous?.stored?.overlay.patchId,
      metadata: remembers ? {diffedAgainst} : {}
    }),
    page,
    omitted: omitted.flatMap(({blocks}) => blocks.flatMap(leavesOf)).length,
    warnings: olderCopyWarnings(page, undoing, doubtful)
  }
}

/** The edits that turn a page into the text of its copy. */
function diffTexts(
  page: BlockPage,
  edited: string,
  expected?: Parameters<typeof findEdits>[2]
): {copy: BlockPage; edits: Edit[]} {
  const diff = (text: string): {copy: BlockPage; edits: Edit[]} => {
    let copy = parsePage(text, page.syntax)
    if (text.includes(' data-stale>') && !page.source.includes(' data-stale>'))
      copy = parsePage(withoutStaleMarks(copy), page.syntax)
    return {copy, edits: findEdits(page, copy, expected)}
  }
  const isWhole = ({edits}: {edits: Edit[]}): boolean =>
    edits[0]?.action === 'replace' && edits[0].blocks[0] === page.root
  const first = diff(edited)
  const [ours, theirs] = [page.source, edited].map((text) => /[\r\n]/.test(text.slice(-1)))
  // remark reads HTML on the last line, under a list, differently if the line has no end.
  const endsInNestedHtml = ({leaves, root}: BlockPage): boolean =>
    leaves.at(-1)?.kind === 'html' && leaves.at(-1)?.parent !== root
  if (!isWhole(first) || ours === theirs || ![page, first.copy].some(endsInNestedHtml)) return first
  const second = diff(ours ? `${edited}\n` : edited.replace(/\r?\n$/, ''))
  return isWhole(second) ? first : second
}

/** Unresolved edits name the blocks of their own version, so an overlay takes the latest only once it has none. */
function upgrade(page: BlockPage, earlier: readonly Edit[]): BlockPage {
  if (page.syntax.version !== 1 || earlier.some(({trouble}) => trouble)) return page
  const syntax: PageSyntax = {...page.syntax, version: latestVersion}
  return mayNeedVersion2(page.source) ? parsePage(page.source, syntax) : {...page, syntax}
}

function olderCopyWarnings(page: BlockPage, undoing: Edit[], doubtful: Edit[]): Problem[] {
  if (undoing.length + doubtful.length === 0) return []
  const undone = ({action, was, local}: Edit): string => {
    const change =
      action === 'insert'
        ? `still has ${quote(local)}, which the source has since removed`
        : `lacks ${action === 'move' ? 'the move of ' : ''}${quote(was)}, which is new in the source`
    return `Unexpected copy that ${change}, expected a copy of the page as it is now. The source's change stays: make a new copy with \`overlay apply\`, or pass \`--current\` if you meant to undo it`
  }
  const doubted = ({was, local}: Edit): string =>
    `Unexpected edit ${quote(local)} that may have been made for an older version of ${quote(was)}. It is recorded: check that it has the source's change`
  const warnings = [...undoing, ...doubtful].map(
    (edit, index): EditWarning => ({
      ruleId: 'overlay-older-copy',
      reason: index < undoing.length ? undone(edit) : doubted(edit),
      edit
    })
  )
  return toProblems(warnings, createLocator(page.source))
}
