export {
  type BlockExtract,
  type BlockNode,
  type ExtractedBlocks,
  extractBlocks
} from '../syntax/comments/reader/extract-blocks.js'
export type {BlockMetadata, MediaItem} from '../syntax/comments/types.js'
export type {JsonImportOptions} from '../syntax/data/reader.js'
export {readJsonWithImports} from '../syntax/data/reader.js'
export {
  type KeyedBlock,
  type KeyedDocument,
  type KeyedOptions,
  parseKeyedBlocks
} from '../syntax/keyed/reader/parse.js'
export {type KeyedRenderOptions, renderKeyedBlocks} from '../syntax/keyed/reader/template.js'
export {
  MarkdownContentError,
  type MarkdownContentErrorCode,
  type MarkdownContentIssue,
  zodIssuesToMarkdownContentIssues
} from '../syntax/sections/reader/errors.js'
export {type ParsedFrontMatterBlock, parseFrontMatterBlock} from '../syntax/sections/reader/front-matter.js'
export {
  type CreateMarkdownParserOptions,
  createMarkdownParser,
  type MarkdownParser,
  type ParseMarkdownDocumentOptions
} from '../syntax/sections/reader/markdown-parser.js'
export {
  type ReadSegmentsOptions,
  readSegments,
  type Segments
} from '../syntax/segments/reader/read-segments.js'
export {
  type Blockdown,
  type BlockdownBlock,
  type BlockdownWarning,
  parseBlockdown
} from '../syntax/typed/reader/blockdown.js'
export {type Multidoc, type MultidocBlock, parseMultidoc} from '../syntax/typed/reader/multidoc.js'
