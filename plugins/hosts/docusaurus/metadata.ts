import type {Root, Text} from 'mdast'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkParse from 'remark-parse'
import remarkStringify from 'remark-stringify'
import {unified} from 'unified'
import {VFile} from 'vfile'
import {isRecord} from '../../../lib/values/json.js'
import remarkQuilt, {type Options} from '../../quilt.js'
import type {Context, MarkdownConfig, ParseFrontMatter} from './api.js'

const mayHaveMarker = /^[\s>]{0,20}(?:---|\|\|\||±|@)|::i|block:id=/m

/**
 * Docusaurus takes titles, descriptions, sidebar labels and reading times from the raw text, long before any remark
 * plugin runs. This gives it the front matter and text that the page will have: overlaid, expanded, and without markers.
 */
export function withMetadata(markdown: MarkdownConfig, options: Options, context: Context): ParseFrontMatter {
  const {parseFrontMatter} = markdown
  const {overlay} = options
  const hasOverlays = isRecord(overlay) && Boolean(overlay.directory || overlay.overlays)
  const plain = unified()
    .use(remarkParse)
    .use([remarkFrontmatter, remarkGfm, remarkDirective])
    .use(remarkQuilt, {...options, errors: 'report', unwrap: true})
  const withMdx = plain().use(remarkMdx)
  // Docusaurus reads this text with patterns, which would leave escapes in a title.
  const writer = unified()
    .use([remarkGfm, remarkDirective, remarkMdx])
    .use(remarkStringify, {handlers: {text: (node: Text) => node.value}})

  function parse(file: VFile): [typeof plain, Root] {
    try {
      const isMdx = markdown.format === 'mdx' || (markdown.format === 'detect' && file.extname === '.mdx')
      if (isMdx) return [withMdx, withMdx.parse(file)]
    } catch {
      // Docusaurus allows more than MDX does, such as HTML comments.
    }
    return [plain, plain.parse(file)]
  }

  return async (input) => {
    const parsed = await parseFrontMatter(input)
    if (!hasOverlays && !mayHaveMarker.test(parsed.content) && !input.fileContent.includes('{import'))
      return parsed
    const frontMatter = structuredClone(parsed.frontMatter)
    const data = {frontMatter, locale: context.i18n.currentLocale}
    const file = new VFile({cwd: context.siteDir, path: input.filePath, value: input.fileContent, data})
    try {
      const [processor, tree] = parse(file)
      const before = JSON.stringify(tree)
      await processor.run(tree, file)
      if (before === JSON.stringify(tree)) return {...parsed, frontMatter}
      const children = tree.children.filter(({type}) => type !== 'yaml')
      return {frontMatter, content: writer.stringify({type: 'root', children})}
    } catch {
      // Compiling the page meets the same fault, and reports it with its place.
      return parsed
    }
  }
}
