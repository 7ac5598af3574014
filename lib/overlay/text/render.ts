import {endOfLine, lineStart} from '../../text/lines.js'
import {type BlockPage, type PageBlock, textOf} from '../page/block.js'
import {fitDelimiter} from '../page/row.js'
import {itemMarker} from '../page/settings.js'
import type {Placed} from './arrange.js'
import {markersFor, signOf, withMarker, withOtherSign} from './list-markers.js'
import {Output, type Shift} from './output.js'
import {edgeOf, endOfRaw, hasSpace, keepsGap, needsBlank} from './spacing.js'

/** The page with its edits. Whatever they leave alone is copied, the space between blocks included. */
export function render(page: BlockPage, root: Placed): Output {
  const renderer = new Renderer(page)
  renderer.block(root, '', undefined)
  return renderer.out
}

const shifted = (prefix: string, shift: Shift | undefined): string =>
  shift ? shift.to + prefix.slice(shift.from.length) : prefix

/** A container that the overlay emptied goes with its content. */
function isEmpty({children, kind}: Placed): boolean {
  return children !== undefined && kind !== 'root' && children.every(isEmpty)
}

/** The fence for front matter that the overlay adds. */
const matterFence = ({children = []}: Placed): string =>
  children.some(({kind}) => kind === 'field') ? '+++' : '---'

class Renderer {
  readonly out: Output
  readonly #page: BlockPage
  /** The sign of the list that was written last. */
  #sign = ''

  constructor(page: BlockPage) {
    this.#page = page
    this.out = new Output(page.source)
  }

  /** `prefix` is for new text; `marker` replaces an item's own, or is the sign that a list must not use. */
  block(placed: Placed, prefix: string, shift: Shift | undefined, marker?: string): void {
    const {block, kind, text} = placed
    const collides =
      kind === 'list' && marker !== undefined && signOf(text ?? textOf(this.#page, block)) === marker
    if (text !== undefined) {
      const fitted = collides
        ? withOtherSign(text)
        : marker && kind !== 'list'
          ? withMarker(text, marker)
          : text
      this.out.add(fitted, prefix, block.succeeds ?? block.start, placed.stale)
      this.#sign = signOf(fitted)
    } else if (block.children.length === 0 && kind === 'item' && marker) {
      this.out.add(withMarker(textOf(this.#page, block), marker), prefix, block.start)
    } else if (placed.children || collides || (marker && kind === 'item')) {
      const children: Placed[] =
        placed.children ?? block.children.map((child) => ({block: child, kind: child.kind, settings: {}}))
      this.#container(
        placed,
        children.filter((child) => !isEmpty(child) && (child.children || child.block.end !== 0)),
        shift,
        marker
      )
    } else {
      this.out.copy(block.start, block.end, shift)
      if (kind === 'list') this.#sign = signOf(textOf(this.#page, block))
    }
  }

  #container(placed: Placed, children: Placed[], outer: Shift | undefined, marker: string | undefined): void {
    const {out} = this
    const {block} = placed
    const originals = block.children.filter((child) => child.end > 0)
    const [first, last] = [originals[0], originals.at(-1)]
    const list = block.kind === 'list' ? markersFor(this.#page, placed, children, marker) : undefined
    const addsMatter = children[0]?.block.end === 0
    const shift = addsMatter ? outer : this.#open(placed, first, children[0]?.block === first, outer, marker)
    const inner = shifted(block.inner, shift)
    const [head] = children
    // On the first line, `---` would open front matter.
    if (
      head &&
      !out.text &&
      head.kind !== 'matter' &&
      head.block.start !== 0 &&
      edgeOf(this.#page, head).text.startsWith('---')
    )
      out.add('\n')
    const before = new Map(originals.map((child, index) => [child, originals[index - 1]]))

    for (const [index, child] of children.entries()) {
      const previous = children[index - 1]
      // The delimiter row lies between a table's first two rows.
      const crossesHeader = block.kind === 'table' && (index === 1) !== (child.block === originals[1])
      const isHome = before.has(child.block) && before.get(child.block) === previous?.block && !crossesHeader
      const hasGap = isHome && (!previous || keepsGap(this.#page, placed, previous, child))
      const realigns = block.kind === 'table' && index === 1 && (!hasGap || this.#realigns(placed, children))
      const staysPut = hasGap && !realigns
      if (previous && staysPut) out.copy(previous.block.end, child.block.start, shift)
      else if (previous) {
        this.#endLine(previous)
        if (realigns) this.#delimiter(placed, children, inner)
        out.add(endOfRaw(previous.block, edgeOf(this.#page, child)), inner)
        out.newLine(inner, needsBlank(this.#page, placed, previous, child))
        this.#indent(child.block, inner, before.get(child.block) !== undefined && !shift)
      }
      const avoid = child.kind === 'list' && previous?.kind === 'list' ? this.#sign : undefined
      const moves = staysPut || child.block.start < 0 ? shift : {from: child.block.prefix, to: inner}
      this.block(
        child,
        staysPut ? shifted(child.block.prefix, shift) : inner,
        moves,
        list?.markers[index] ?? avoid
      )
    }

    if (list) this.#sign = list.sign
    if (block.kind === 'table') {
      const keeps =
        children.length === 1 &&
        originals.length === 1 &&
        children[0]?.block === first &&
        !this.#realigns(placed, children)
      if (keeps) out.copy(first?.end ?? 0, block.end, shift)
      else if (children.length === 1) this.#delimiter(placed, children, inner)
    } else if (block.kind === 'box' && placed.settings.spacing !== undefined) {
      out.newLine(inner, hasSpace(placed, 'bottom'))
      out.add(inner + (/(?<!:):+(?=[ \t]*$)/.exec(textOf(this.#page, block))?.[0] ?? ':::'))
    } else if (last && children.length > 0) out.copy(last.end, block.end, shift)
    else if (children.length > 0) out.add(block.kind === 'root' ? '\n' : `\n${matterFence(placed)}`)
  }

  /** Writes what stands before a container's first child, and gives the shift for its content. */
  #open(
    placed: Placed,
    first: PageBlock | undefined,
    keepsFirst: boolean,
    shift: Shift | undefined,
    marker?: string
  ): Shift | undefined {
    const {out} = this
    const {block, settings} = placed
    if (!first) {
      if (block.kind !== 'root') out.add(`${matterFence(placed)}\n`, '', block.start)
    } else if (block.kind === 'item' && (marker || settings.checked !== undefined || !keepsFirst)) {
      const own = marker ?? itemMarker.exec(textOf(this.#page, block))?.[0].trimEnd() ?? '-'
      const checked = settings.checked === undefined ? block.settings?.checked : settings.checked
      const width = marker ? own.length + 1 : block.inner.length - block.prefix.length
      out.add(
        own.padEnd(width) + (typeof checked === 'boolean' ? `[${checked ? 'x' : ' '}] ` : ''),
        '',
        block.start
      )
      return marker ? {from: block.inner, to: shifted(block.prefix, shift) + ' '.repeat(width)} : shift
    } else {
      const indent = keepsFirst ? 0 : Math.max(0, first.prefix.length - block.inner.length)
      out.copy(block.start, first.start - indent, shift)
    }
    return shift
  }

  #endLine({block}: Placed): void {
    const end = block.start < 0 ? block.end : endOfLine(this.out.source, block.end)
    if (!this.out.source.slice(block.end, end).trim()) this.out.copy(block.end, end)
  }

  /** A block that stays at its depth keeps its own spelling of the prefix, such as a tab. */
  #indent(block: PageBlock, prefix: string, stays: boolean): void {
    const start = stays && block.prefix === prefix ? lineStart(this.out.source, block.start) : -1
    if (start >= 0 && /^[\s>]*$/.test(this.out.source.slice(start, block.start)))
      this.out.copy(start, block.start)
    else this.out.add(prefix)
  }

  #delimiterOf({block, settings}: Placed, [header]: Placed[]): string {
    return fitDelimiter(
      String(settings.align ?? block.settings?.align),
      header ? edgeOf(this.#page, header).text : ''
    )
  }

  #realigns(table: Placed, rows: Placed[]): boolean {
    return this.#delimiterOf(table, rows) !== table.block.settings?.align
  }

  #delimiter(table: Placed, rows: Placed[], prefix: string): void {
    this.out.add(`\n${this.#delimiterOf(table, rows)}`, prefix)
  }
}
