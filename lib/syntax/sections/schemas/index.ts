export {
  type BgColor,
  BgColorSchema,
  type HorizontalAlign,
  HorizontalAlignSchema,
  type SectionFrontMatter,
  SectionFrontMatterSchema,
  type SectionLayout,
  SectionLayoutSchema,
  type StepsVariant,
  StepsVariantSchema,
  type VerticalAlign,
  VerticalAlignSchema
} from './layouts.js'
export * from './pages.js'
export * from './posts.js'
export {
  type BlogPostFrontMatter,
  BlogPostFrontMatterSchema,
  builtInBlogParserSchemas,
  builtInPageParserSchemas,
  type PageFrontMatter,
  PageFrontMatterSchema
} from './presets.js'
