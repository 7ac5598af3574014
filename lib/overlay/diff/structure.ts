import {type Block, familyOf, type Page, textOf} from '../page/block.js'

export function shapeOf({kind, children}: Pick<Block, 'kind' | 'children'>): string {
  return children.length === 0 ? kind : `${kind}(${children.map(shapeOf)})`
}

export const firstUnit = (block: Block): Block => (block.children[0] ? firstUnit(block.children[0]) : block)

/** An item's number says where it stands, not which it is. */
export function unnumbered(page: Page, block: Block): string {
  return block.kind === 'item' ? textOf(page, block).replace(/^\d+/, '') : textOf(page, block)
}

/** The unpaired blocks of a heading's own stretch. */
export function followers(heading: Block, paired: Map<Block, Block>): Block[] {
  const siblings = heading.parent?.children ?? []
  const run: Block[] = []
  for (let index = siblings.indexOf(heading) + 1; ; index++) {
    const block = siblings[index]
    if (!block || (familyOf(block) === 'h' && paired.has(block))) return run
    if (!paired.has(block)) run.push(block)
  }
}
