export {type SectionFrontMatter, SectionFrontMatterSchema} from './layouts.js'
export {
  type BlogPostFrontMatter,
  BlogPostFrontMatterSchema,
  builtInBlogParserSchemas,
  builtInPageParserSchemas,
  type PageFrontMatter,
  PageFrontMatterSchema
} from './presets.js'
