import {type BlockPage, familyOf, type PageBlock, textOf} from '../page/block.js'

export function shapeOf({kind, children}: Pick<PageBlock, 'kind' | 'children'>): string {
  return children.length === 0 ? kind : `${kind}(${children.map(shapeOf)})`
}

export const firstUnit = (block: PageBlock): PageBlock =>
  block.children[0] ? firstUnit(block.children[0]) : block

/** An opening tag or a title belongs to its container, and never moves alone. */
export const opensParent = ({kind}: PageBlock): boolean => kind === 'tag' || kind === 'title'

/** A line that opens or marks a container, and is none of its content. */
export const isFrame = (block: PageBlock): boolean => opensParent(block) || block.kind === 'marker'

/** An item's number says where it stands, not which it is. */
export function unnumbered(page: BlockPage, block: PageBlock): string {
  return block.kind === 'item' ? textOf(page, block).replace(/^\d+/, '') : textOf(page, block)
}

/** The unpaired blocks of a heading's own stretch. */
export function followers(heading: PageBlock, paired: Map<PageBlock, PageBlock>): PageBlock[] {
  const siblings = heading.parent?.children ?? []
  const run: PageBlock[] = []
  for (let index = siblings.indexOf(heading) + 1; ; index++) {
    const block = siblings[index]
    if (!block || (familyOf(block) === 'h' && paired.has(block))) return run
    if (!paired.has(block)) run.push(block)
  }
}
