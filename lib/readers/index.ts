export type {BlockMetadata, MediaItem} from '../blocks/types.js'
export {type BlockExtract, type BlockNode, type ExtractedBlocks, extractBlocks} from './extract-blocks.js'
