import {blockdownDialect} from '../../syntax/typed/blockdown.js'
import {multidocDialect} from '../../syntax/typed/multidoc.js'
import {hasBlankLine} from '../../text/prefix.js'
import {type BlockPage, isHeading, type PageBlock, textOf} from '../page/block.js'
import type {Placed} from './arrange.js'

/** A block as its neighbours meet it. */
export interface Edge {
  kind: string
  text: string
}

const lineByLine = new Set(['table', 'matter', 'yaml'])
const fence = /^(?:```|~~~)/
const isMarker = ({kind}: Edge): boolean =>
  kind === 'marker' || kind === 'tag' || kind === 'title' || kind === 'yaml'

/** Two texts with one shape start and end alike, so one can stand where the other did. */
function shapeOf({kind, text}: Edge): string {
  if (isHeading({kind})) return text.startsWith('#') ? 'atx' : 'setext'
  if (kind === 'box' || kind === 'math') return 'fence'
  if (kind === 'code') return fence.test(text) ? 'fence' : 'indent'
  if (kind === 'list') return /^(?:[-+*]|1[.)])[ \t]+\S/.test(text) ? 'list' : 'quiet list'
  return kind === 'html' ? (/^\s*<(?:!--|\/?[\w-]*)/.exec(text)?.[0] ?? kind) : kind
}

/** Whether `next` is still a block of its own on the line directly under `previous`. */
function canTouch(previous: Edge, next: Edge): boolean {
  const [above, below] = [shapeOf(previous), shapeOf(next)]
  if (isMarker(previous) || ['atx', 'setext', 'fence', 'rule'].includes(above)) return next.kind !== 'text'
  if (above === 'def') return below === 'def'
  if (above === 'html' || above.includes('<') || above === 'text') return false
  if (below === 'atx' || below === 'fence' || (below === 'marker' && above !== 'table'))
    return above !== 'jsx' && above !== 'esm'
  if (below === 'rule') return !next.text.startsWith('-') && above !== 'jsx' && above !== 'esm'
  if (below === 'table') return above === 'p'
  if (below === 'quote') return above === 'p' || previous.kind === 'list' || above === 'table'
  return below === 'list' && (above === 'p' || above === 'quote' || above === 'table')
}

/** Lines of one marker, such as a keyed block's `@key` lines, and a marker's raw body. */
function mustTouch(previous: Edge, next: Edge): boolean {
  if (previous.kind === 'raw') return next.kind === 'marker' || next.kind === 'raw'
  return (
    previous.kind === 'marker' &&
    (next.kind === 'raw' || (next.kind === 'marker' && next.text.startsWith('@')))
  )
}

/** A raw block runs on to the next typed marker, so Markdown that is put after one needs a marker of its own. */
export function endOfRaw({node}: PageBlock, next: Edge): string {
  if (node?.type !== 'rawBlock') return ''
  const {prefix, continued} =
    node.data?.marker?.syntax === multidocDialect.name ? multidocDialect : blockdownDialect()
  return next.kind === 'raw' || next.text.startsWith(prefix) ? '' : `\n${continued}`
}

export function edgeOf(page: BlockPage, {kind, text, block, settings: {start}}: Placed): Edge {
  return {kind, text: text ?? (typeof start === 'number' ? `${start}. x` : textOf(page, block))}
}

/** Whether a box or an alert has a blank line on that side, as the overlay leaves it. */
export function hasSpace({settings, block}: Placed, side: 'before' | 'top' | 'bottom' | 'after'): boolean {
  return String(settings.spacing ?? block.settings?.spacing).includes(side)
}

/** Whether the overlay wants a blank line between two blocks, if one is a box or a title whose spacing it sets. */
function spaceAtFence(page: BlockPage, parent: Placed, previous: Placed, next: Placed): boolean | undefined {
  if (previous.kind === 'title' && parent.settings.spacing !== undefined) return hasSpace(parent, 'top')
  const isSet = ({kind, settings}: Placed): boolean => kind === 'box' && settings.spacing !== undefined
  if (!isSet(previous) && !isSet(next)) return undefined
  const wanted = isSet(previous) ? hasSpace(previous, 'after') : hasSpace(next, 'before')
  return wanted || !canTouch(edgeOf(page, previous), edgeOf(page, next))
}

/** Whether the source's own space between two neighbours still keeps them apart. */
export function keepsGap(page: BlockPage, parent: Placed, previous: Placed, next: Placed): boolean {
  const space = spaceAtFence(page, parent, previous, next)
  if (space !== undefined) return space === hasBlankLine(page.source, previous.block.end, next.block.start)
  if (parent.settings.loose !== undefined) return false
  if (lineByLine.has(parent.kind) || parent.kind === 'list') return true
  const original = ({block}: Placed): Edge => ({kind: block.kind, text: textOf(page, block)})
  return (
    hasBlankLine(page.source, previous.block.end, next.block.start) ||
    [previous, next].every((placed) => shapeOf(edgeOf(page, placed)) === shapeOf(original(placed))) ||
    canTouch(edgeOf(page, previous), edgeOf(page, next))
  )
}

/** For blocks that were not neighbours in the source. */
export function needsBlank(page: BlockPage, parent: Placed, previous: Placed, next: Placed): boolean {
  const space = spaceAtFence(page, parent, previous, next)
  if (space !== undefined) return space
  if (previous.kind === 'title' && parent.block.settings?.spacing !== undefined)
    return hasSpace(parent, 'top')
  const loose = parent.settings.loose ?? parent.block.settings?.loose
  if (lineByLine.has(parent.kind)) return false
  if (parent.kind === 'list') return loose === true
  const [above, below] = [edgeOf(page, previous), edgeOf(page, next)]
  return !mustTouch(above, below) && (loose !== false || !canTouch(above, below))
}
