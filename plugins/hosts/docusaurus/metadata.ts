import type {Root, Text} from 'mdast'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import remarkParse from 'remark-parse'
import remarkStringify from 'remark-stringify'
import {type Processor, unified} from 'unified'
import {VFile} from 'vfile'
import {isRecord} from '../../../lib/values/json.js'
import {suiteOf} from '../../attach.js'
import remarkQuilt from '../../quilt.js'
import {anyHost} from '../detect.js'
import type {MarkdownConfig, ParseFrontMatter} from './api.js'
import type {DocusaurusBuild} from './build.js'
import {contentPluginOptions} from './content-plugins.js'
import {defaultTruncateMarker, excerptEnd, excerptFeature, excerptFeatureName} from './excerpt.js'

const mayHaveMarker = /^[\s>]{0,20}(?:---|\|\|\||±|@)|:i(?:nclude|mport)|block:id=/m

/**
 * Docusaurus takes titles, descriptions, sidebar labels and reading times from the raw text, long before any remark
 * plugin runs. This gives it the front matter and text that the page will have: overlaid, expanded, and without markers.
 */
export function withMetadata(markdown: MarkdownConfig, site: DocusaurusBuild): ParseFrontMatter {
  const {options, context} = site
  const {parseFrontMatter} = markdown
  const {overlay} = options
  const hasOverlays = isRecord(overlay) && Boolean(overlay.directory || overlay.overlays)
  const truncateMarker = contentPluginOptions(context, 'blog')
    .map((blog) => blog.truncateMarker)
    .find((marker) => marker instanceof RegExp)
  // The text is as it was written here, so nothing in it is respelled.
  const {parsedMatter, overlayPath, fallbackPath} = site.host
  const host = {...anyHost, parsedMatter, overlayPath, fallbackPath}
  function inSite(this: Processor): undefined {
    suiteOf(this).hostOf = () => host
    suiteOf(this).add(
      excerptFeatureName,
      {errors: 'report'},
      excerptFeature(truncateMarker ?? defaultTruncateMarker)
    )
  }
  const plain = unified()
    .use(remarkParse)
    .use([remarkFrontmatter, remarkGfm, remarkDirective])
    .use(remarkQuilt, {...options, errors: 'report', unwrap: true})
    .use(inSite)
  const withMdx = plain().use(remarkMdx)
  // Docusaurus reads this text with patterns, which would leave escapes in a title.
  const asWritten = (node: Text): string => node.value
  const handlers = {text: asWritten, [excerptEnd]: asWritten}
  const writer = unified().use([remarkGfm, remarkDirective, remarkMdx]).use(remarkStringify, {handlers})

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
