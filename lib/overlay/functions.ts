import type {Problem} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {withoutBom} from '../text/decode.js'
import {checkOptions, isBoolean, isFunction, isOneOf, isString, type Rule} from '../values/options.js'
import {type Conflict, isOnConflict, type OnConflict} from './conflict.js'
import {diffPage} from './diff-page.js'
import {OverlayError} from './errors.js'
import {type Layer, type OverlayInput, readLayer} from './layer.js'
import type {BlockPage} from './page/block.js'
import {parsePage} from './page/read-page.js'
import {forHandwritten, type PageSyntax, type SyntaxOptions} from './page/syntax.js'
import {writeCatalog} from './po/file/write.js'
import {updateCatalog} from './po/update.js'
import {type Decision, resolveConflicts} from './resolve.js'
import {applyStack, type StackInput, type StackResult} from './stack.js'
import type {Overlay} from './stored/format.js'
import {writeOverlay} from './stored/write.js'

export interface DiffOptions extends SyntaxOptions {
  /** The overlay that the new one replaces. Its unresolved edits are kept. Default: none. */
  previous?: OverlayInput | undefined
}

/** The syntax options are for hand-written overlays; a stored one names its own. */
export interface RebaseOptions extends SyntaxOptions {
  /** Whether to make the changes that need no translator, such as a new address, in the overlay's text. Default: `false`. */
  carry?: boolean | undefined
}

export interface ApplyOptions extends RebaseOptions {
  /** At a conflict, `base` shows the new source, `local` keeps the stale edit and marks it, and `fail` throws. Default: `'base'`. */
  onConflict?: OnConflict | undefined
  /** Whether the text of a PO file may add imports, ESM and expressions. Default: `false`. */
  trusted?: boolean | undefined
  /** A function that is called for each edit that loses a link, leaves a tag open, or the like. Default: none. */
  onWarning?: ((warning: Pick<Problem, 'ruleId' | 'reason' | 'place'>) => void) | undefined
}

export interface Applied {
  markdown: string
  conflicts: Conflict[]
  /** With `carry`: the conflicts that it settled. */
  carried?: Conflict[]
}

export interface Rebased<Input> {
  overlay: Input
  /** Still in the overlay, until someone resolves them. */
  conflicts: Conflict[]
  /** With `carry`: the conflicts that it settled. A deletion among them stays in the overlay, as an orphan. */
  carried?: Conflict[]
}

const isOverlay: Rule = {
  expected: 'an overlay',
  test: (value) => typeof value === 'string' || typeof value === 'object'
}
const syntaxRules = {format: isOneOf('md', 'mdx'), dialect: isOneOf('multidoc', 'keyed'), separator: isString}

function checkText(owner: string, name: string, value: unknown): void {
  if (typeof value !== 'string')
    throw new TypeError(
      `Unexpected ${quote(value)} as \`${name}\` of \`${owner}\`, expected Markdown as a string`
    )
}

/** The overlay that turns `base` into `edited`. */
export function diffMarkdown(base: string, edited: string, options?: DiffOptions | null): Overlay {
  checkText('diffMarkdown', 'base', base)
  checkText('diffMarkdown', 'edited', edited)
  const {previous, ...syntax} = checkOptions('diffMarkdown', options, {...syntaxRules, previous: isOverlay})
  return diffPage(base, edited, syntax, previous === undefined ? undefined : readLayer(previous)).overlay
}

/** `base` with an overlay, or with several in order. */
export function applyOverlay(
  base: string,
  overlay: OverlayInput | readonly OverlayInput[],
  options?: ApplyOptions | null
): Applied {
  checkText('applyOverlay', 'base', base)
  const {onConflict, onWarning, carry, trusted, ...syntax} = checkOptions('applyOverlay', options, {
    ...syntaxRules,
    carry: isBoolean,
    onConflict: isOnConflict,
    trusted: isBoolean,
    onWarning: isFunction
  })
  const layers = (Array.isArray(overlay) ? overlay : [overlay]).map((input: OverlayInput) =>
    readLayer(input, '', trusted)
  )
  const {text, conflicts, carried, warnings} = applyToText(
    base,
    layers,
    syntax,
    onConflict === 'local',
    onWarning ? 'output' : false,
    carry
  )
  for (const {ruleId, reason, place} of warnings) onWarning?.({ruleId, reason, place})
  const [first] = conflicts
  if (first && onConflict === 'fail') {
    const {line, column} = first.position.start
    const reason = `It has ${conflicts.length === 1 ? 'a conflict' : `${conflicts.length} conflicts, the first`} at ${line}:${column}: ${first.message}`
    throw Object.assign(new OverlayError('overlay-conflict', '', reason), {conflicts})
  }
  return {markdown: text, conflicts, ...(carry && {carried})}
}

export function applyToText(
  base: string,
  layers: readonly Layer[],
  syntax: PageSyntax,
  keepsLocal: boolean,
  warns: StackInput['warns'],
  carry = false
): StackResult {
  const source = withoutBom(base)
  const read = (text: string): BlockPage => parsePage(text, forHandwritten(syntax))
  const outcome = applyStack({source, layers, read, syntax, keepsLocal, marksText: keepsLocal, warns, carry})
  return {...outcome, text: base.slice(0, base.length - source.length) + outcome.text}
}

/** The overlay, anchored to a new base. A hand-written one, which has only addresses, comes back as it is, but for what is carried. */
export function rebaseOverlay(
  base: string,
  overlay: Overlay,
  options?: RebaseOptions | null
): Rebased<Overlay>
export function rebaseOverlay(
  base: string,
  overlay: OverlayInput,
  options?: RebaseOptions | null
): Rebased<OverlayInput>
export function rebaseOverlay(
  base: string,
  overlay: OverlayInput,
  options?: RebaseOptions | null
): Rebased<OverlayInput> {
  checkText('rebaseOverlay', 'base', base)
  const {carry, ...syntax} = checkOptions('rebaseOverlay', options, {...syntaxRules, carry: isBoolean})
  return rebaseLayer(base, readLayer(overlay), syntax, carry)
}

export function rebaseLayer(
  base: string,
  layer: Layer,
  syntax: PageSyntax,
  carry = false
): Rebased<OverlayInput> {
  const {conflicts, carried, passes} = applyToText(base, [layer], syntax, false, false, carry)
  const {page, edits} = passes[0] as StackResult['passes'][number]
  if (layer.po)
    return {
      overlay: writeCatalog(updateCatalog(page, layer.po.catalog, {carry}).catalog),
      conflicts: conflicts.filter(({kind}) => kind === 'stale'),
      ...(carry && {carried})
    }
  const decisions = new Map(
    carried.map(({id, suggestion}): [string, Decision] => [id, suggestion ? {text: suggestion} : 'local'])
  )
  const overlay = layer.stored
    ? writeOverlay(page, edits, layer.stored.overlay)
    : decisions.size > 0
      ? resolveConflicts(base, layer, syntax, decisions)
      : layer.handwritten.text
  return {overlay, conflicts, ...(carry && {carried})}
}
