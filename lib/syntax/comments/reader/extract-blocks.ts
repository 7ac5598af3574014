import type {Root, RootContent} from 'mdast'
import type {Position} from 'unist'
import {withoutBom} from '../../../text/decode.js'
import type {Block} from '../../../tree/nodes.js'
import {requireText} from '../../../values/options.js'
import {boundsOf, markdownOf} from '../describe.js'
import {factsOf, isCommentBlock, typeOf} from '../facts.js'
import {definitionsIn} from '../media.js'
import type {BlockFacts, BlockType, MediaItem} from '../types.js'
import {parseCommonMark, readMarkers} from './markers.js'
import {nest} from './nest.js'

export interface BlockExtract extends BlockFacts {
  id: string
  type: BlockType
  /** The source between the markers, untrimmed; an orphan's is trimmed. */
  markdown: string
  /** The tree of the trimmed `markdown`, with positions relative to that. */
  ast: Root
  /** In the document, with both markers. */
  position: Position
}

/** A block in the document's tree. */
export interface BlockNode {
  type: BlockType
  id: string
  blockType: BlockType
  isOrphan?: true
  children: (BlockNode | RootContent)[]
  position: Position
}

export interface ExtractedBlocks {
  /** In the order in which they start, so a block comes before those inside it. */
  blockExtracts: BlockExtract[]
  mediaItems: MediaItem[]
  ast: {type: 'root'; children: BlockNode[]; position?: Position | undefined}
}

/** The comment blocks of a CommonMark text, and its media. Throws a `VFileMessage` for unclosed or crossed blocks. */
export function extractBlocks(markdown: string): ExtractedBlocks {
  requireText(markdown, 'extractBlocks')
  const source = withoutBom(markdown)
  const tree = nest(readMarkers(source))
  const surroundings = {source, definitions: definitionsIn(tree)}
  const blockExtracts: BlockExtract[] = []
  const media: MediaItem[][] = []

  function extract(block: Block, isOutermost: boolean): BlockNode {
    const facts = factsOf(block, surroundings)
    const shared = {id: block.id ?? '', type: typeOf(block), position: block.position as Position}
    blockExtracts.push({
      ...shared,
      ...facts,
      markdown: markdownOf(block, source),
      ast: parseCommonMark(source.slice(...boundsOf(block)).trim())
    })
    if (isOutermost) media.push(facts.mediaItems)
    const children = block.children.map((node) => (isCommentBlock(node) ? extract(node, false) : node))
    return {...shared, blockType: shared.type, ...(facts.isOrphan && {isOrphan: true}), children}
  }

  const blocks = tree.children.filter(isCommentBlock).filter((block) => !isBlankOrphan(block, source))
  const children = blocks.map((block) => extract(block, true))
  return {blockExtracts, mediaItems: media.flat(), ast: {...tree, children}}
}

/** To CommonMark a non-breaking space is a paragraph. */
function isBlankOrphan(block: Block, source: string): boolean {
  return Boolean(block.data?.implicit) && markdownOf(block, source) === ''
}
