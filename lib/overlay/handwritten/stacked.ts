import {addresses} from '../../tree/address.js'
import {startOf} from '../../tree/positions.js'
import type {Edit} from '../edits/edit.js'
import type {BlockPage} from '../page/block.js'
import type {Piece} from '../text/output.js'
import {invert, sourceOffsetOf} from '../text/pieces.js'
import {type Aliases, blocksOf, Targets} from './targets.js'

/** What a later overlay shows again is never taken out of the text. */
export function withoutHiding(page: BlockPage, edits: Edit[], shown: string[], aliases: Aliases): Edit[] {
  const targets = new Targets(page, aliases)
  const blocks = shown.flatMap((address) => {
    const target = targets.find(address)
    return target ? blocksOf(target) : []
  })
  const isShown = ({start, end}: {start: number; end: number}): boolean =>
    blocks.some((block) => block.start <= start && end <= block.end)
  return edits.flatMap((edit) => {
    if (edit.action !== 'hide' || edit.trouble?.hasNoPlace) return [edit]
    const hidden = edit.blocks.filter((block) => !isShown(block))
    return hidden.length > 0 ? [{...edit, blocks: hidden}] : []
  })
}

/** A heading answers to its old address in later overlays. */
export function followAliases(page: BlockPage, aliases: Aliases, pieces: Piece[]): Aliases {
  const names = new Map<string, number>()
  for (const [name, node] of addresses(page.tree)) if (node.type === 'heading') names.set(name, startOf(node))
  const inverse = invert(pieces)
  return new Map([...names, ...aliases].map(([name, offset]) => [name, sourceOffsetOf(inverse, offset)]))
}
