import type {List, Nodes, Parents, Root, RootContent, Table} from 'mdast'
import type {State} from 'mdast-util-to-markdown'
import type {Grammar} from '../markers/grammar.js'
import {regionBody} from '../markers/to-markdown.js'
import {originOf} from '../messages/origin.js'
import {isRegion, type Region} from '../tree/nodes.js'
import type {Changes} from './changes.js'
import {Copier} from './copier.js'
import {type Frame, type FrameTools, frameOf, itemFrame} from './frames.js'
import {gapBetween, type Piece} from './gaps.js'
import {LeafWriter} from './leaves.js'
import {type ItemMarker, markersOf, textOfMarker, writtenMarker} from './lists.js'
import {childrenOf, holdsLines, isLabel, type Span, spellingOf} from './spelling.js'

const markerLine = 'quiltMarkerLine'

/** A piece that is a list remembers its bullet, which a list directly below it must not have. */
type Sibling = Piece & {sign?: string | undefined}

/**
 * Writes a tree once. A block that has not changed is copied whole. A container that has changed is its frame around
 * its blocks, each of which is again copied if it can be, so the serialiser only sees the smallest changed pieces.
 * All text is returned with `prefix` before each line but its first.
 */
export class BlockWriter {
  readonly #tree: Root
  readonly #grammars: readonly Grammar[]
  readonly #tools: FrameTools & {state: State}

  constructor(tree: Root, state: State, grammars: readonly Grammar[], changes: Changes) {
    this.#tree = tree
    this.#grammars = grammars
    this.#tools = {
      state,
      changes,
      copier: new Copier(spellingOf(tree)?.source),
      leaves: new LeafWriter(state, changes)
    }
  }

  write(): string {
    const tree = this.#tree
    const {eol} = this.#tools.copier
    const {source, content = []} = spellingOf(tree) ?? {}
    const pieces = this.#addPieces([], tree, '')
    const [first, last] = [content[0], content.at(-1)]
    const body = this.#join(pieces, tree, '')
    if (body === '') return ''
    const [top, bottom] = [pieces[0], pieces.at(-1)]
    const above = source?.text.slice(0, first?.start ?? 0) ?? ''
    const below = source?.text.slice(last?.end ?? source.text.length) ?? ''
    const head = top?.span === first || above.trim() === '' ? above : ''
    const keepsEnd =
      last && (bottom?.span === last || (below ? below.trim() === '' : bottom?.span?.kind === last.kind))
    // A rule or a section that has moved up to the first line would be read as front matter.
    const opensMatter =
      !head && top?.span !== first && top?.node.type !== 'yaml' && /^---[\t ]*[\r\n]/.test(body)
    return (opensMatter ? eol : head) + body + (keepsEnd ? below : eol)
  }

  #join(pieces: Piece[], parent: Parents, prefix: string): string {
    let text = ''
    for (const [index, piece] of pieces.entries()) {
      const previous = pieces[index - 1]
      if (previous) text += gapBetween([previous, piece], parent, prefix, this.#tools)
      text += piece.text
    }
    return text
  }

  #addPieces(pieces: Sibling[], parent: Parents, prefix: string, addsMarkers = true): Sibling[] {
    const {state, changes, copier} = this.#tools
    for (const [index, node] of (parent.children as RootContent[]).entries()) {
      state.indexStack.push(index)
      const span = changes.usable(node)
      if ((node.type as string) === markerLine && 'value' in node) {
        if (addsMarkers) pieces.push({node, text: copier.place(node.value, prefix)})
      } else if (isRegion(node)) this.#addRegion(pieces, node, parent, prefix)
      else if (node.type === 'list') {
        const markers = markersOf(node, pieces.at(-1)?.sign)
        pieces.push({node, span, text: this.#list(node, markers, prefix), sign: markers[0]?.sign})
      } else if (!isLabel(node)) pieces.push({node, span, text: this.#block(node, parent, prefix)})
      state.indexStack.pop()
    }
    return pieces
  }

  #addRegion(pieces: Sibling[], region: Region, parent: Parents, prefix: string): void {
    const {state, changes, copier} = this.#tools
    const body = regionBody(region, parent, state, this.#grammars)
    const {open, close} = spellingOf(region) ?? {}
    // A syntax has no marker for a place where it cannot stand, such as an imported typed block in a list.
    const fits = !originOf(region) || body.children.some(({type}) => (type as string) === markerLine)
    if (!open || !fits || !changes.hasSameFields(region)) {
      this.#addPieces(pieces, body, prefix)
      return
    }
    const node = {type: markerLine, data: {origin: originOf(region)}} as unknown as Nodes
    const marker = (span: Span): Piece => ({node, span, text: copier.copy(span, prefix)})
    pieces.push(marker(open))
    if (childrenOf(region)) this.#addPieces(pieces, body, prefix, false)
    if (close) pieces.push(marker(close))
  }

  #block(node: Nodes, parent: Parents, prefix: string): string {
    const {changes, copier, leaves} = this.#tools
    const spelling = changes.usable(node)
    if (spelling && changes.isUnchanged(node)) return copier.copy(spelling, prefix)
    if (node.type === 'table') return this.#table(node, prefix)
    const hasBlocks =
      holdsLines(node) && [childrenOf(node), spelling?.children].some((children) => children?.length)
    if (hasBlocks) return this.#framed(node as Parents, frameOf(node as Parents, prefix, this.#tools), prefix)
    return copier.place(leaves.write(node, parent), prefix)
  }

  #framed(node: Parents, {head, indent, tail}: Frame, prefix: string): string {
    // This tells the handlers that their text is indented already, whichever container does it.
    const exit = indent ? this.#tools.state.enter('listItem') : undefined
    const pieces = this.#addPieces([], node, prefix + indent)
    // An indent after the marker of an item would count as the item's own.
    if (pieces[0] && node.type === 'listItem' && !/[\r\n]/.test(head))
      pieces[0].text = this.#tools.copier.dedent(pieces[0].text, prefix + indent)
    const content = this.#join(pieces, node, prefix + indent)
    exit?.()
    return (content ? head : head.trimEnd()) + content + tail
  }

  #list(list: List, markers: ItemMarker[], prefix: string): string {
    const {changes, copier} = this.#tools
    const items = list.children.map((node, index): Piece => {
      const spelling = changes.usable(node)
      const isSame =
        spelling &&
        textOfMarker(writtenMarker(node)) === textOfMarker(markers[index]) &&
        changes.isUnchanged(node)
      const text = isSame
        ? copier.copy(spelling, prefix)
        : this.#framed(node, itemFrame(node, markers[index], prefix, this.#tools), prefix)
      return {node, text, span: changes.isRewritten(list) ? undefined : spelling}
    })
    return this.#join(items, list, prefix)
  }

  #table(table: Table, prefix: string): string {
    const {changes, copier, leaves} = this.#tools
    const delimiter = changes.hasSameFields(table) ? spellingOf(table)?.open : undefined
    if (!delimiter) return copier.place(leaves.serialise(leaves.withCopies(table)), prefix)
    const rows = this.#addPieces([], table, prefix)
    rows.splice(1, 0, {node: table, span: delimiter, text: copier.copy(delimiter, prefix)})
    return this.#join(rows, table, prefix)
  }
}
