import type {Position} from 'unist'
import {type Problem, warning} from '../messages/problem.js'
import type {Range} from '../text/positions.js'
import {createLocator} from '../text/positions.js'
import type {Conflict} from './conflict.js'
import {keepLocal, takeBase} from './edits/decide.js'
import type {Edit} from './edits/edit.js'
import {findLosses} from './edits/losses.js'
import {toConflict} from './edits/to-conflict.js'
import {followAliases, withoutHiding} from './handwritten/stacked.js'
import type {Aliases} from './handwritten/targets.js'
import {bind, type Layer, parseShared, syntaxOf} from './layer.js'
import type {BlockPage} from './page/block.js'
import type {PageSyntax} from './page/syntax.js'
import {type Binding, bindPo, refusalProblem} from './po/bind.js'
import type {StoredOp} from './stored/format.js'
import {arrange} from './text/arrange.js'
import type {Piece} from './text/output.js'
import {compose, toSource} from './text/pieces.js'
import {render} from './text/render.js'
import {markStale} from './text/stale-marks.js'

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
  warns: boolean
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
  warnings: Problem[]
  /** For each layer: its page, its edits, and how that page came from the source. */
  passes: {page: BlockPage; edits: Edit[]; pieces: Piece[] | undefined; po?: Binding | undefined}[]
}

/** Applies each overlay to what the ones before it made. All places are in the source. */
export function applyStack(job: StackInput): StackResult {
  const outcome: StackResult = {text: job.source, pieces: undefined, conflicts: [], warnings: [], passes: []}
  const inSource = job.locate ?? createLocator(job.source)
  let aliases: Aliases = new Map()

  for (const [index, layer] of job.layers.entries()) {
    const {pieces} = outcome
    const locate = (range: Range): Position => inSource(pieces ? toSource(pieces, range) : range)
    const later = job.layers.slice(index + 1).flatMap(({handwritten}) => handwritten?.directives ?? [])
    const {page, edits: bound, po} = read(job, outcome, layer, aliases)
    const shown = later.flatMap(({name, attributes}) => (name === 'show' && attributes.target) || [])
    const edits = shown.length > 0 ? withoutHiding(page, bound, shown, aliases) : bound
    outcome.passes.push({page, edits, pieces, po})
    for (const refused of po?.refused ?? []) {
      const {start, end} = refused.unit.block
      outcome.warnings.push({...refusalProblem(refused, layer.name), place: locate([start, end])})
    }

    const troubled = edits.filter(({trouble}) => trouble)
    let effective = takeBase(edits, troubled)
    if (job.keepsLocal) {
      const kept = keepLocal(page, edits, new Map(troubled.map((edit) => [edit, edit.local])))
      effective = takeBase(kept.edits, kept.unplaced)
    }
    const {prepare} = job
    if (prepare) effective = effective.map((edit) => ({...edit, local: prepare(edit.local)}))
    const {root, refused} = arrange(page, effective)
    const failures = new Map(troubled.map((edit) => [edit.id, edit]))
    for (const [edit, message] of refused) {
      if (!failures.has(edit.id))
        failures.set(edit.id, {
          ...edit,
          trouble: {kind: 'orphaned', reason: `Cannot ${edit.action} here: ${message}`}
        })
    }
    for (const edit of failures.values()) {
      if (edit.trouble)
        outcome.conflicts.push({
          ...toConflict(page, edit, edit.trouble, locate),
          ...(layer.name && {overlay: layer.name})
        })
    }
    if (job.warns) outcome.warnings.push(...warningsFor(page, edits, layer, locate))
    if (effective.length === 0) continue

    if (job.marksText) markStale(root)
    const output = render(page, root)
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

function warningsFor(
  page: BlockPage,
  edits: Edit[],
  {name, handwritten}: Layer,
  locate: (range: Range) => Position
): Problem[] {
  const losses = findLosses(page, edits).map(({ruleId, reason, block}) =>
    warning(ruleId, reason, locate([block.start, block.end]))
  )
  const strays = (handwritten?.strays ?? []).map((line) =>
    warning(
      'overlay-stray-text',
      `Unexpected text on line ${line} of the overlay${name && ` \`${name}\``}, outside every directive, where it has no effect, expected a comment`
    )
  )
  return [...strays, ...losses]
}
