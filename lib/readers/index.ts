export type {BlockMetadata, MediaItem} from '../blocks/types.js'
export type {JsonImportOptions} from '../data/json-file.js'
export {type Blockdown, type BlockdownBlock, type BlockdownWarning, parseBlockdown} from './blockdown.js'
export {type BlockExtract, type BlockNode, type ExtractedBlocks, extractBlocks} from './extract-blocks.js'
export {readJsonWithImports} from './json-with-imports.js'
export {type KeyedRenderOptions, renderKeyedBlocks} from './keyed/template.js'
export {type KeyedBlock, type KeyedDocument, type KeyedOptions, parseKeyedBlocks} from './keyed.js'
export {
  type CreateMarkdownParserOptions,
  createMarkdownParser,
  type MarkdownParser,
  type ParseMarkdownDocumentOptions
} from './markdown-parser.js'
export {type Multidoc, type MultidocBlock, parseMultidoc} from './multidoc.js'
export {
  MarkdownContentError,
  type MarkdownContentErrorCode,
  type MarkdownContentIssue,
  zodIssuesToMarkdownContentIssues
} from './sections/errors.js'
export {type ParsedFrontMatterBlock, parseFrontMatterBlock} from './sections/front-matter.js'
export {type ReadSegmentsOptions, readSegments, type Segments} from './segments.js'
