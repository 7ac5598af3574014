import type {Problem} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {withoutBom} from '../text/decode.js'
import {checkOptions, isBoolean, isFunction, isOneOf, isString, type Rule} from '../values/options.js'
import type {Conflict, OnConflict} from './conflict.js'
import {findEdits} from './diff/find-edits.js'
import {expectedTexts, keepUnresolved} from './diff/unresolved.js'
import type {Edit} from './edits/edit.js'
import {OverlayError} from './errors.js'
import {bind, type Layer, type OverlayInput, readLayer, syntaxOf} from './layer.js'
import type {BlockPage} from './page/block.js'
import {parsePage} from './page/read-page.js'
import {
  forHandwritten,
  latestVersion,
  mayNeedVersion2,
  type PageSyntax,
  type SyntaxOptions
} from './page/syntax.js'
import {writeCatalog} from './po/file/write.js'
import {updateCatalog} from './po/update.js'
import {applyStack, type StackResult} from './stack.js'
import type {Overlay} from './stored/format.js'
import {writeOverlay} from './stored/write.js'
import {withoutStaleMarks} from './text/stale-marks.js'

export interface DiffOptions extends SyntaxOptions {
  /** The overlay that the new one replaces. Its unresolved edits are kept. */
  previous?: OverlayInput | undefined
}

/** The syntax options are for hand-written overlays; a stored one names its own. */
export interface ApplyOptions extends SyntaxOptions {
  /** `base` (the default) shows the new source, `local` keeps the stale edit and marks it, `fail` throws. */
  onConflict?: OnConflict | undefined
  /** Whether the text of a PO file may add imports, ESM and expressions. Default: `false`. */
  trusted?: boolean | undefined
  /** Called for each edit that loses a link, inline code or a placeholder. */
  onWarning?: ((warning: Pick<Problem, 'ruleId' | 'reason' | 'place'>) => void) | undefined
}

export interface Applied {
  markdown: string
  conflicts: Conflict[]
}

export interface Rebased<Input> {
  overlay: Input
  /** Still in the overlay, until someone resolves them. */
  conflicts: Conflict[]
}

export const isOnConflict = isOneOf('base', 'local', 'fail')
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
  return diffOver(base, edited, syntax, previous === undefined ? undefined : readLayer(previous))
}

export function diffOver(
  base: string,
  edited: string,
  syntax: PageSyntax,
  previous: Layer | undefined
): Overlay {
  if (previous?.handwritten)
    throw new OverlayError(
      'overlay-damaged',
      previous.name,
      'It is written by hand, and a diff would replace it: edit it, or write to another file'
    )
  const earlierPage = parsePage(base, {...(previous && syntaxOf(previous)), ...syntax})
  const earlier = previous ? bind(earlierPage, previous) : []
  const page = upgrade(earlierPage, earlier)
  let copy = parsePage(edited, page.syntax)
  if (edited.includes(' data-stale>') && !base.includes(' data-stale>'))
    copy = parsePage(withoutStaleMarks(copy), page.syntax)
  const edits = keepUnresolved(page, findEdits(page, copy, expectedTexts(page, earlier)), earlier)
  return writeOverlay(page, edits, previous?.stored?.overlay.patchId)
}

/** Unresolved edits name the blocks of their own version, so an overlay takes the latest only once it has none. */
function upgrade(page: BlockPage, earlier: readonly Edit[]): BlockPage {
  if (page.syntax.version !== 1 || earlier.some(({trouble}) => trouble)) return page
  const syntax: PageSyntax = {...page.syntax, version: latestVersion}
  return mayNeedVersion2(page.source) ? parsePage(page.source, syntax) : {...page, syntax}
}

/** `base` with an overlay, or with several in order. */
export function applyOverlay(
  base: string,
  overlay: OverlayInput | readonly OverlayInput[],
  options?: ApplyOptions | null
): Applied {
  checkText('applyOverlay', 'base', base)
  const {onConflict, onWarning, trusted, ...syntax} = checkOptions('applyOverlay', options, {
    ...syntaxRules,
    onConflict: isOnConflict,
    trusted: isBoolean,
    onWarning: isFunction
  })
  const layers = (Array.isArray(overlay) ? overlay : [overlay]).map((input: OverlayInput) =>
    readLayer(input, '', trusted)
  )
  const {text, conflicts, warnings} = applyToText(
    base,
    layers,
    syntax,
    onConflict === 'local',
    onWarning !== undefined
  )
  for (const {ruleId, reason, place} of warnings) onWarning?.({ruleId, reason, place})
  const [first] = conflicts
  if (first && onConflict === 'fail') {
    const {line, column} = first.position.start
    const reason = `It has ${conflicts.length === 1 ? 'a conflict' : `${conflicts.length} conflicts, the first`} at ${line}:${column}: ${first.message}`
    throw Object.assign(new OverlayError('overlay-conflict', '', reason), {conflicts})
  }
  return {markdown: text, conflicts}
}

export function applyToText(
  base: string,
  layers: readonly Layer[],
  syntax: PageSyntax,
  keepsLocal: boolean,
  warns: boolean
): StackResult {
  const source = withoutBom(base)
  const read = (text: string): BlockPage => parsePage(text, forHandwritten(syntax))
  const outcome = applyStack({source, layers, read, syntax, keepsLocal, marksText: keepsLocal, warns})
  return {...outcome, text: base.slice(0, base.length - source.length) + outcome.text}
}

/** The overlay, anchored to a new base. A hand-written one, which has only addresses, comes back as it is. */
export function rebaseOverlay(
  base: string,
  overlay: Overlay,
  options?: SyntaxOptions | null
): Rebased<Overlay>
export function rebaseOverlay(
  base: string,
  overlay: OverlayInput,
  options?: SyntaxOptions | null
): Rebased<OverlayInput>
export function rebaseOverlay(
  base: string,
  overlay: OverlayInput,
  options?: SyntaxOptions | null
): Rebased<OverlayInput> {
  checkText('rebaseOverlay', 'base', base)
  return rebaseLayer(base, readLayer(overlay), checkOptions('rebaseOverlay', options, syntaxRules))
}

export function rebaseLayer(base: string, layer: Layer, syntax: PageSyntax): Rebased<OverlayInput> {
  const {conflicts, passes} = applyToText(base, [layer], syntax, false, false)
  const {page, edits} = passes[0] as StackResult['passes'][number]
  if (layer.po)
    return {
      overlay: writeCatalog(updateCatalog(page, layer.po.catalog).catalog),
      conflicts: conflicts.filter(({kind}) => kind === 'stale')
    }
  return {
    overlay: layer.stored ? writeOverlay(page, edits, layer.stored.overlay.patchId) : layer.handwritten.text,
    conflicts
  }
}
