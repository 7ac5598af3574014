import {pairRegionComments, readRegionComment} from '../../text/region-comments.js'
import {type BlockPage, type PageBlock, textOf} from '../page/block.js'

/**
 * Gives the blocks from `<!-- #region name -->` to its end comment, both included. An edit replaces one run of blocks,
 * so the name must have one stretch, and its two comments must be blocks with one parent.
 */
export function blocksOfCommentRegion(page: BlockPage, address: string): PageBlock[] | undefined {
  const name = address.replace(/^#/, '').normalize()
  const isComment = ({node}: PageBlock): boolean =>
    node?.type === 'html' || node?.type === 'mdxFlowExpression'
  const comments = page.leaves.filter(isComment)
  const {spans} = pairRegionComments(comments.map((block) => readRegionComment(textOf(page, block).trim())))
  const [span, second] = (name && spans.get(name)) || []
  const [open, close] = span?.map((index) => comments[index]) ?? []
  if (second || !open?.parent || open.parent !== close?.parent) return undefined
  const {children} = open.parent
  return children.slice(children.indexOf(open), children.indexOf(close) + 1)
}
