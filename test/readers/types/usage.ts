import {createMarkdownParser, extractBlocks, readSegments} from 'remark-quilt/readers'
import {
  type BlogPost,
  builtInBlogParserSchemas,
  builtInPageParserSchemas,
  type HydratedBlogPost,
  type Page,
  withBlogPostMetadata
} from 'remark-quilt/schemas'
import * as z from 'zod'

export const page: Page = createMarkdownParser(builtInPageParserSchemas).parseMarkdownDocument('')
const post = createMarkdownParser(builtInBlogParserSchemas).parseMarkdownDocument('')
post satisfies BlogPost
post.date satisfies Date
withBlogPostMetadata(post, {id: 'a', directory: 'b'}) satisfies HydratedBlogPost

for (const section of post.sections) {
  section.parts satisfies string[]
  if (section.layout === 'feature-grid') section.columns satisfies 2 | 3 | 4
  // @ts-expect-error: only a grid has columns.
  else section.columns
}

const own = createMarkdownParser({
  pageFrontMatterSchema: z.object({size: z.string().transform(Number)}),
  sectionFrontMatterSchema: z.object({kind: z.enum(['a', 'b'])})
})
own.parseMarkdownDocument('').size satisfies number
own.parseMarkdownSections('')[0].kind satisfies 'a' | 'b'
// @ts-expect-error: this schema has no title.
own.parseMarkdownDocument('').title
// @ts-expect-error: front matter is an object.
createMarkdownParser({...builtInPageParserSchemas, pageFrontMatterSchema: z.string()})

extractBlocks('').blockExtracts[0].metadata.wordCount satisfies number
readSegments('', {load: (address, {signal}) => fetch(address, {signal}).then((response) => response.text())})
// @ts-expect-error: origins are a list.
readSegments('', {allowOrigins: 'https://example.com'})
