import {endOf, startOf} from '../../tree/positions.js'
import {regionsIn} from '../../tree/walk.js'
import {groupBy} from '../../values/group.js'
import {type BlockPage, blocksBelow, isHeading, type PageBlock} from './block.js'

/** For each heading and each opening marker, the siblings that its section or region covers, itself first. */
export function findExtents(page: BlockPage): Map<PageBlock, PageBlock[]> {
  const regions = groupBy(regionsIn(page.tree), startOf)
  const markedEnd = (block: PageBlock): number | undefined => {
    const isMarker = block.kind === 'marker' || block.kind === 'yaml'
    const region = isMarker ? regions.get(block.start)?.find(({data}) => data?.marker) : undefined
    return region && endOf(region)
  }

  const extents = new Map<PageBlock, PageBlock[]>()
  for (const {children} of [page.root, ...blocksBelow(page.root)]) {
    /** Where the content of each region around the block ends. */
    const limits: number[] = []
    for (const [index, block] of children.entries()) {
      if (block === page.matter) continue
      while ((limits.at(-1) ?? Infinity) <= block.start) limits.pop()
      for (const region of regions.get(block.start) ?? [])
        limits.push(endOf(region) - (region.data?.marker?.close?.trim().length ?? 0))
      const regionEnd = markedEnd(block)
      if (regionEnd === undefined && !isHeading(block)) continue

      const limit = regionEnd ?? limits.at(-1) ?? Infinity
      let end = index + 1
      for (let next = children[end]; next && next.start < limit; next = children[++end]) {
        if (regionEnd === undefined && isHeading(next) && next.kind <= block.kind) break
      }
      // A region that runs on past the closing heading keeps its marker.
      const closer = regionEnd === undefined ? (children[end]?.start ?? Infinity) : Infinity
      extents.set(
        block,
        children.slice(index, end).filter((other) => (markedEnd(other) ?? 0) <= closer)
      )
    }
  }
  return extents
}
