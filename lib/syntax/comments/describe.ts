import type {Nodes} from 'mdast'
import type {Block, Region} from '../../tree/nodes.js'
import {blocksIn} from '../../tree/walk.js'
import {factsOf, isCommentBlock} from './facts.js'
import {definitionsIn} from './media.js'

/** Makes a function that gives the facts of each comment block in `tree`, and nothing for other regions. */
export function blockDescriber(tree: Nodes, source: string): (region: Region) => object | undefined {
  const surroundings = {source, definitions: definitionsIn(tree)}
  return (region) => {
    if (!isCommentBlock(region)) return undefined
    const isOwn = region.position && blocksIn(region).every((node) => node.position || node.type === 'part')
    return {...factsOf(region, surroundings), ...(isOwn && {markdown: markdownOf(region, source)})}
  }
}

/** Where the text between a block's markers starts and ends. */
export function boundsOf({position, data}: Block): [start: number, end: number] {
  const {open = '', close = ''} = data?.marker ?? {}
  return [(position?.start.offset ?? 0) + open.length, (position?.end.offset ?? 0) - close.length]
}

/** Untrimmed, unless the block is an orphan. */
export function markdownOf(block: Block, source: string): string {
  const text = source.slice(...boundsOf(block))
  return block.data?.implicit ? text.trim() : text
}
