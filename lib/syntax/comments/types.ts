import type {Position} from 'unist'

declare module '../../tree/outline.js' {
  /** Only a comment block has these fields. */
  interface Outline extends Partial<BlockFacts> {
    /** The block's text as written. It is absent if an import or an overlay brought any of it. */
    markdown?: string
  }
}

export type BlockType = 'block' | 'customBlock'

export interface MediaItem {
  type: 'image' | 'video'
  url: string
  alt?: string
  title?: string
  syntax: 'markdown' | 'html'
  /** The innermost block around it. */
  blockId: string
  blockType: BlockType
  /** Of its node, in the whole document. Absent where it was imported. */
  position?: Position
}

export interface BlockMetadata {
  /** With both marker lines. */
  lineCount: number
  hasImages: boolean
  hasVideos: boolean
  hasCodeBlocks: boolean
  hasTables: boolean
  hasLists: boolean
  hasLinks: boolean
  /** In text and in HTML without its tags; not in code or alt text. */
  wordCount: number
  /** Of text and raw HTML; not of code or alt text. */
  characterCount: number
}

/** What is known of a comment block, from the reader, the plugin and the command line alike. */
export interface BlockFacts {
  title: string
  mediaItems: MediaItem[]
  metadata: BlockMetadata
  /** The block has no markers: it is content outside all others. */
  isOrphan?: true
}
