import {quote, reasonOf} from '../../messages/wording.js'
import {checkPatch} from '../../patch/apply/check-patch.js'
import type {PatchOp, TreePatch} from '../../patch/types/patch.js'
import {isRecord} from '../../values/json.js'
import {OverlayError} from '../errors.js'
import {latestVersion, type PageSyntax, type SyntaxOptions} from '../page/syntax.js'
import {readOutline, type StoredOutline} from './outline.js'

/** A `tree-patch/v1` patch over the blocks of a Markdown page. */
export interface Overlay extends TreePatch {
  metadata: {
    overlayVersion: number
    syntax: {readonly [Key in keyof SyntaxOptions]?: string}
    outline: readonly string[]
    diffedAgainst?: readonly string[]
  }
}

/** Fields of ours on an operation, which the engine tolerates. */
export type StoredOp = PatchOp & {
  was?: string
  near?: string
  whole?: true
  mergedInto?: string
  deleted?: true
  unpaired?: true
  allow?: string[]
}

export interface Stored {
  overlay: Overlay
  syntax: PageSyntax
  outline: StoredOutline
}

const settingTypes: Record<string, (value: unknown) => boolean> = {
  '/markdown': (value) => typeof value === 'string',
  '/align': (value) => typeof value === 'string',
  '/spacing': (value) => typeof value === 'string',
  '/loose': (value) => typeof value === 'boolean',
  '/checked': (value) => value === null || typeof value === 'boolean',
  '/start': (value) => value === null || (Number.isInteger(value) && Number(value) >= 0)
}

/** The old value that an operation's guard holds. */
export function guardedValue(op: PatchOp): unknown {
  const guard = op.guards?.[0]
  return guard?.kind === 'attrEquals' ? guard.value : undefined
}

export function readStored(value: unknown, name: string): Stored {
  const version = isRecord(value) && isRecord(value.metadata) ? value.metadata.overlayVersion : undefined
  const format = isRecord(value) ? /^tree-patch\/v(\d+)$/.exec(String(value.format))?.[1] : undefined
  if ((typeof version === 'number' && version > latestVersion) || Number(format) > 1) {
    const found = Number(format) > 1 ? quote(`tree-patch/v${format}`) : version
    throw new OverlayError(
      'overlay-version',
      name,
      `It has version ${found}, and this release reads up to version ${latestVersion}: upgrade remark-quilt`
    )
  }
  try {
    checkPatch(value)
    if (version !== 1 && version !== 2)
      throw new Error('Expected `metadata.overlayVersion`, as `overlay diff` writes it')
    const {syntax, outline: lines, diffedAgainst = []} = value.metadata ?? {}
    if (!isStrings(lines)) throw new Error('Expected `metadata.outline` to be a list of strings')
    if (!isStrings(diffedAgainst))
      throw new Error('Expected `metadata.diffedAgainst` to be a list of strings')
    if (!isSyntax(syntax)) throw new Error('Expected `metadata.syntax` to name a `format` and known options')
    const outline = readOutline(lines)
    const added = new Set<string>()
    for (const op of value.ops) checkOp(op, outline, added)
    return {overlay: value as Overlay, syntax: {...(syntax as SyntaxOptions), version}, outline}
  } catch (error) {
    throw new OverlayError('overlay-damaged', name, `It is damaged: ${reasonOf(error)}`, error)
  }
}

const isStrings = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string')

function isSyntax(value: unknown): value is SyntaxOptions {
  if (!isRecord(value)) return false
  const {format, dialect = 'keyed', separator = '|||'} = value
  return (
    (format === 'md' || format === 'mdx') &&
    (dialect === 'keyed' || dialect === 'multidoc') &&
    typeof separator === 'string'
  )
}

/** Also gives the outline the old text that the operation holds. */
function checkOp(op: StoredOp, {byId}: StoredOutline, added: Set<string>): void {
  const demand = (holds: boolean, expected: string): void => {
    if (!holds) throw new Error(`Operation ${quote(op.opId)}: expected ${expected}`)
  }
  const know = (id: string, text: unknown, mayBeAdded = false): void => {
    const old = byId.get(id)
    demand(old !== undefined || (mayBeAdded && added.has(id)), `${quote(id)} to be in the outline`)
    demand(text === undefined || typeof text === 'string', 'old text to be a string')
    if (old && typeof text === 'string') old.text ??= text
  }

  demand(op.allow === undefined || isStrings(op.allow), '`allow` to be a list of rule ids')
  if (op.kind === 'setAttr' || op.kind === 'hideNode') {
    const path = op.kind === 'setAttr' ? op.path : '/markdown'
    const fits = Object.hasOwn(settingTypes, path) ? settingTypes[path] : undefined
    demand(
      op.kind === 'hideNode' || fits?.(op.value) === true,
      'Markdown text at `/markdown`, or a known setting'
    )
    demand(fits?.(guardedValue(op)) === true, 'a guard with the old value')
    know(op.nodeId, path === '/markdown' ? guardedValue(op) : undefined)
    return
  }
  demand(
    op.kind === 'insertNode' || op.kind === 'moveNode',
    '`setAttr`, `hideNode`, `insertNode` or `moveNode`'
  )
  if (op.kind !== 'insertNode' && op.kind !== 'moveNode') return
  const anchor = op.position?.afterId ?? op.position?.beforeId
  if (anchor !== undefined) know(anchor, op.near, true)
  know(op.kind === 'moveNode' ? op.newParentId : op.parentId, undefined)
  if (op.kind === 'moveNode') know(op.nodeId, op.was)
  else {
    demand(
      isRecord(op.node.attrs) && typeof op.node.attrs.markdown === 'string',
      'Markdown text in `node.attrs.markdown`'
    )
    demand(
      op.node.id.startsWith('new-') && !added.has(op.node.id),
      'a `node.id` of its own that starts with `new-`'
    )
    added.add(op.node.id)
  }
}
