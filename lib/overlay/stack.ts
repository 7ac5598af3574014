import type {Position} from 'unist'
import {type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {Range} from '../text/positions.js'
import {createLocator} from '../text/positions.js'
import {addSuggestions, carryEdits} from './carry/edits.js'
import type {Conflict} from './conflict.js'
import {keepLocal, takeBase} from './edits/decide.js'
import type {Edit} from './edits/edit.js'
import {editsThatBreakPairs} from './edits/marker-pairs.js'
import {toConflict} from './edits/to-conflict.js'
import {refuseConflictMarkers} from './errors.js'
import {followAliases, withoutHiding} from './handwritten/stacked.js'
import type {Aliases} from './handwritten/targets.js'
import {bind, type Layer, parseShared, syntaxOf} from './layer.js'
import type {BlockPage} from './page/block.js'
import type {PageSyntax} from './page/syntax.js'
import {type Binding, bindPo, refusalProblem} from './po/bind.js'
import type {StoredOp} from './stored/format.js'
import {arrange} from './text/arrange.js'
import type {Output, Piece} from './text/output.js'
import {compose, toSource} from './text/pieces.js'
import {render} from './text/render.js'
import {markStale} from './text/stale-marks.js'
import {findDeadLinks} from './warnings/dead-links.js'
import {findLosses} from './warnings/losses.js'
import {findExtraCells, findLiteralEmphasis, findUnclosed} from './warnings/markup.js'
import {type EditWarning, toProblems} from './warnings/warning.js'

export interface StackInput {
  source: string
  layers: readonly Layer[]
  /** Reads the page for a hand-written overlay, which names no syntax. */
  read(text: string): BlockPage
  /** How the caller reads the page, for a PO file whose header does not say. */
  syntax?: PageSyntax | undefined
  keepsLocal: boolean
  /** Stale text is marked in the text itself. */
  marksText: boolean
  /** With `output`, the text is published as it is, so a retitled heading loses its anchor. */
  warns: boolean | 'output'
  /** Changes that need no translator are made in the overlays' text. */
  carry?: boolean | undefined
  /** Built from the host's tree. It saves a parse when every edit matches. */
  hostPage?: BlockPage | undefined
  locate?: (range: Range) => Position
  /** The host has taken the front matter off, so `---` on the first line starts a section. */
  bare?: boolean
  /** Rewrites the overlay's text as the host rewrites a page. */
  prepare?: ((text: string) => string) | undefined
}

export interface StackResult {
  text: string
  /** Absent if the text is the source. */
  pieces: Piece[] | undefined
  conflicts: Conflict[]
  /** The conflicts that `carry` settled. */
  carried: Conflict[]
  warnings: Problem[]
  /** For each layer: its page, its edits, and how that page came from the source. */
  passes: {page: BlockPage; edits: Edit[]; pieces: Piece[] | undefined; po?: Binding | undefined}[]
}

/** Applies each overlay to what the ones before it made. All places are in the source. */
export function applyStack(job: StackInput): StackResult {
  const outcome: StackResult = {
    text: job.source,
    pieces: undefined,
    conflicts: [],
    carried: [],
    warnings: [],
    passes: []
  }
  const inSource = job.locate ?? createLocator(job.source)
  let aliases: Aliases = new Map()

  for (const [index, layer] of job.layers.entries()) {
    const {pieces} = outcome
    const locate = (range: Range): Position => inSource(pieces ? toSource(pieces, range) : range)
    const later = job.layers.slice(index + 1).flatMap(({handwritten}) => handwritten?.directives ?? [])
    const {page, edits: bound, po} = read(job, outcome, layer, aliases)
    const shown = later.flatMap(({name, attributes}) => (name === 'show' && attributes.target) || [])
    const strict = shown.length > 0 ? withoutHiding(page, bound, shown, aliases) : bound
    for (const {local, trouble} of strict) if (!trouble) refuseConflictMarkers(local, page.source, layer.name)
    addSuggestions(page, strict)
    const edits = job.carry ? carryEdits(page, strict) : strict
    outcome.passes.push({page, edits, pieces, po})
    for (const refused of po?.refused ?? []) {
      const {start, end} = refused.unit.block
      outcome.warnings.push({...refusalProblem(refused, layer.name), place: locate([start, end])})
    }

    const written = write(job, page, edits)

    const isCarried = ({trouble}: Edit): boolean => job.carry === true && trouble?.suggestion !== undefined
    const describe = (edit: Edit): Conflict[] =>
      edit.trouble
        ? [{...toConflict(page, edit, edit.trouble, locate), ...(layer.name && {overlay: layer.name})}]
        : []
    const troubled = edits.filter(({trouble}) => trouble)
    const failures = new Map([...written.refused, ...troubled].map((edit) => [edit.id, edit]))
    outcome.conflicts = outcome.conflicts.concat(
      [...failures.values()].filter((edit) => !isCarried(edit)).flatMap(describe)
    )
    outcome.carried = outcome.carried.concat(strict.filter(isCarried).flatMap(describe))

    const {output} = written
    if (job.warns) {
      const current = takeBase(edits, troubled)
      const links = job.warns === 'output' && output ? findDeadLinks(page, current, output.text) : []
      const breaking = output ? editsThatBreakPairs(page, written.effective, output.text) : []
      const found = [...warningsFor(page, current), ...breaking.slice(0, 1).map(brokenPairWarning), ...links]
      outcome.warnings = outcome.warnings.concat(strayWarnings(layer), toProblems(found, locate))
    }
    if (!output) continue
    if (later.length > 0) aliases = followAliases(page, aliases, output.pieces)
    outcome.text = output.text
    outcome.pieces = pieces ? compose(pieces, output.pieces) : output.pieces
  }
  return outcome
}

function read(
  job: StackInput,
  {text, pieces}: StackResult,
  layer: Layer,
  aliases: Aliases
): {page: BlockPage; edits: Edit[]; po?: Binding} {
  const syntax = syntaxOf(layer, job.syntax)
  if (layer.po && syntax) {
    const overlay = {...layer.po, mdx: job.syntax?.format === 'mdx'}
    const quick = job.hostPage && !pieces ? bindPo(job.hostPage, overlay) : undefined
    if (job.hostPage && quick?.isExact) return {page: job.hostPage, edits: quick.edits, po: quick}
    const page = parseShared(text, syntax, job.bare)
    const po = bindPo(page, overlay)
    return {page, edits: po.edits, po}
  }
  if (job.hostPage && !pieces && layer.stored) {
    const {ops} = layer.stored.overlay
    const edits = bind(job.hostPage, layer)
    const fits = (edit: Edit, index: number): boolean =>
      !edit.trouble && edit.near === (ops[index] as StoredOp).near
    if (edits.length === ops.length && edits.every(fits)) return {page: job.hostPage, edits}
  }
  const page = syntax ? parseShared(text, syntax, job.bare) : job.read(text)
  return {page, edits: bind(page, layer, aliases)}
}

/** Writes the page with the edits that take effect. `refused` are those that the patch engine would not make. */
function write(
  {keepsLocal, marksText, prepare, carry}: StackInput,
  page: BlockPage,
  edits: Edit[]
): {effective: Edit[]; refused: Edit[]; output: Output | undefined} {
  const troubled = edits.filter(({trouble}) => trouble)
  let effective = takeBase(edits, troubled)
  if (keepsLocal) {
    // A carried deletion is still an orphan, but is not shown.
    const wanted = takeBase(edits, carry ? troubled.filter(({trouble}) => trouble?.suggestion === '') : [])
    const kept = keepLocal(
      page,
      wanted,
      new Map(wanted.flatMap((edit) => (edit.trouble ? [[edit, edit.local]] : [])))
    )
    effective = takeBase(kept.edits, kept.unplaced)
  }
  if (effective.length === 0) return {effective, refused: [], output: undefined}
  if (prepare) effective = effective.map((edit) => ({...edit, local: prepare(edit.local)}))
  const {root, refused} = arrange(page, effective)
  if (marksText) markStale(root)
  return {
    effective,
    refused: [...refused].map(([edit, message]) => ({
      ...edit,
      trouble: {kind: 'orphaned', reason: `Cannot ${edit.action} here: ${message}`}
    })),
    output: render(page, root)
  }
}

const brokenPairWarning = (edit: Edit): EditWarning => ({
  ruleId: 'overlay-unclosed',
  reason: `Unexpected edit ${quote(edit.local || edit.was)} that leaves a marker without its partner, expected both markers of a pair, in order`,
  edit
})

const warningsFor = (page: BlockPage, edits: Edit[]): EditWarning[] =>
  [findLosses, findUnclosed, findLiteralEmphasis, findExtraCells].flatMap((find) => find(page, edits))

function strayWarnings({name, handwritten}: Layer): Problem[] {
  return (handwritten?.strays ?? []).map((line) =>
    warning(
      'overlay-stray-text',
      `Unexpected text on line ${line} of the overlay${name && ` \`${name}\``}, outside every directive, where it has no effect, expected a comment`
    )
  )
}
