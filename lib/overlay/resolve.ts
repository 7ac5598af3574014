import {quote, reasonOf} from '../messages/wording.js'
import {lineEnding} from '../text/prefix.js'
import {readYaml} from '../yaml/read.js'
import {keepLocal, takeBase} from './edits/decide.js'
import type {Edit} from './edits/edit.js'
import {markWholes} from './edits/wholes.js'
import {OverlayError, refuseConflictMarkers} from './errors.js'
import {type Directive, type Handwritten, readHandwritten} from './handwritten/directives.js'
import {type Change, rewrite} from './handwritten/rewrite.js'
import {bind, type Layer, type OverlayInput, syntaxOf} from './layer.js'
import {type BlockPage, isHeading, isYamlKey} from './page/block.js'
import {parseAlone} from './page/meaning.js'
import {parsePage} from './page/read-page.js'
import {forHandwritten, type PageSyntax} from './page/syntax.js'
import {readToml} from './page/toml-block.js'
import {bindPo} from './po/bind.js'
import {writeCatalog} from './po/file/write.js'
import {resolveEntries} from './po/resolve.js'
import {writeOverlay} from './stored/write.js'

/** Take the source, keep the overlay's text, or use new text. */
export type Decision = 'base' | 'local' | {text: string}

/** The overlay with some conflicts decided, by id. The others stay. */
export function resolveConflicts(
  base: string,
  layer: Layer,
  syntax: PageSyntax,
  decisions: ReadonlyMap<string, Decision>
): OverlayInput {
  const page = parsePage(base, syntaxOf(layer, syntax) ?? forHandwritten(syntax))
  const binding = layer.po && bindPo(page, layer.po)
  const edits = binding?.edits ?? bind(page, layer)
  const refuse = (edit: Edit, reason: string): OverlayError =>
    new OverlayError('overlay-conflict', layer.name, `Conflict ${quote(edit.id)} ${reason}`)
  const dropped: Edit[] = []
  const texts = new Map<Edit, string>()
  for (const edit of edits) {
    const decision = edit.trouble && decisions.get(edit.id)
    if (decision === 'base') dropped.push(edit)
    else if (decision === 'local') texts.set(edit, edit.local)
    else if (decision) {
      const text = decision.text.replace(lineEnding, '\n').replace(/^\n+/, '').trimEnd()
      if (!text)
        throw refuse(
          edit,
          'cannot take empty text: take the base, or remove the block in a copy and diff again'
        )
      if (edit.action === 'move' || edit.action === 'show' || (edit.setting && edit.setting.name !== 'align'))
        throw refuse(edit, 'has no text: take the base or keep the edit')
      refuseConflictMarkers(text, page.source, layer.name)
      const fault = faultIn(page, layer.handwritten ? 'text' : (edit.blocks[0]?.kind ?? 'text'), text)
      if (fault) throw refuse(edit, `cannot take ${quote(text)}: ${fault}`)
      texts.set(edit, text)
    }
  }

  if (layer.po) {
    const decided = new Map([...dropped.map((edit) => [edit, undefined] as const), ...texts])
    return writeCatalog(resolveEntries(page, layer.po.catalog, binding?.troubled, decided, refuse))
  }
  const kept = keepLocal(page, edits, texts)
  const [unplaced] = kept.unplaced
  if (unplaced)
    throw refuse(
      unplaced,
      `has no place left in the page for ${quote(unplaced.local)}: take the base${layer.handwritten ? ', or correct its target' : ''}`
    )
  if (layer.handwritten) return resolveHandwritten(layer.handwritten, dropped, texts, refuse)
  for (const edit of kept.kept) edit.trouble = undefined
  return writeOverlay(page, markWholes(page, takeBase(kept.edits, dropped)), layer.stored.overlay)
}

/** New text takes the place of a whole block, its `#` or its key included. */
function faultIn(page: BlockPage, kind: string, text: string): string | undefined {
  if (kind === 'field') return readToml(text) ? undefined : 'expected `key = value`, as TOML'
  if (kind === 'title')
    return /^(?::::|\[!).*$/.test(text) ? undefined : 'expected one line, with its `:::` or `[!…]`'
  if (isYamlKey({kind})) return readYaml(text).problem ? 'expected `key: value`, as YAML' : undefined
  if (kind === 'row') return /^.*\|.*$/.test(text) ? undefined : 'expected one table row'
  if (kind === 'marker' || kind === 'tag' || kind === 'raw' || kind === 'comment') return undefined
  try {
    const [first] = parseAlone(page, 'text', text)
    return isHeading({kind}) && first?.type !== 'heading' ? 'expected a heading, with its `#`' : undefined
  } catch (thrown) {
    return reasonOf(thrown)
  }
}

function resolveHandwritten(
  overlay: Handwritten,
  dropped: Edit[],
  texts: Map<Edit, string>,
  refuse: (edit: Edit, reason: string) => Error
): string {
  const byId = new Map(overlay.directives.map((directive) => [directive.id, directive]))
  const changes = new Map<Directive, Change>(
    dropped.map((edit) => [byId.get(edit.id) as Directive, undefined])
  )
  for (const [edit, text] of texts) {
    const directive = byId.get(edit.id) as Directive
    if (directive.name === 'set' && text !== edit.local)
      throw refuse(edit, `is a \`set\`: change its value on line ${directive.line}, and keep the edit`)
    changes.set(directive, {guard: edit.trouble?.guard, body: text === edit.local ? undefined : text})
    const fault = text === edit.local ? undefined : faultInBody(text)
    if (fault) throw refuse(edit, `cannot take ${quote(text)}: ${fault}`)
  }
  return rewrite(overlay, changes)
}

/** The text of a directive must read back as it was given, which it does not if it holds a directive or an open fence. */
function faultInBody(text: string): string | undefined {
  const sample = readHandwritten(':::replace{target="#a"}\n:::\n\n::hide{target="#b"}\n', '')
  const written = rewrite(
    sample,
    new Map([[sample.directives[0] as Directive, {guard: undefined, body: text}]])
  )
  try {
    const {directives} = readHandwritten(written, '')
    if (directives.length === 2 && directives[0]?.body === text) return undefined
  } catch (thrown) {
    if (!(thrown instanceof OverlayError)) throw thrown
  }
  return 'expected no overlay directive in it, as the overlay could not be read again'
}
