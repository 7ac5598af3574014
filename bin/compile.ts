import path from 'node:path'
import type {Root as Hast} from 'hast'
import rehypeStringify from 'rehype-stringify'
import remarkRehype from 'remark-rehype'
import {unified} from 'unified'
import type {VFile} from 'vfile'
import {error, record} from '../lib/messages/problem.js'
import type {Options} from '../plugins/quilt.js'
import {linkPages} from './page-links.js'
import {createProcessor, isMdx, type MarkdownProcessor} from './processor.js'
import {addTitles, toDocument} from './standalone.js'

export interface Format {
  to: 'html' | 'markdown'
  standalone?: boolean
}

// Raw HTML is part of Markdown, and dropping it would lose content.
const html = unified()
  .use(remarkRehype, {allowDangerousHtml: true})
  .use(rehypeStringify, {allowDangerousHtml: true})
  .freeze()

/** Makes the function that turns a page into text. Links to any of `pages` get the extension `.html`. */
export function compiler(
  options: Options,
  {to, standalone}: Format,
  pages: ReadonlySet<string>
): (file: VFile) => Promise<string> {
  const processors = new Map<boolean, MarkdownProcessor>()
  return async (file) => {
    const mdx = isMdx(file.path)
    if (mdx && to === 'html') {
      throw record(
        file,
        error(
          'mdx-to-html',
          'Cannot build MDX as HTML, which needs an MDX compiler, expected `--to markdown`'
        )
      )
    }
    const processor = processors.get(mdx) ?? (await createProcessor(options, mdx))
    processors.set(mdx, processor)
    const tree = await processor.run(processor.parse(file), file)
    if (to === 'markdown') return processor.stringify(tree, file)

    if (file.path && pages.size > 0) linkPages(tree, path.resolve(file.path), pages)
    const title = standalone ? addTitles(tree) : undefined
    const content: Hast = await html.run(tree, file)
    const text = html.stringify(standalone ? toDocument(content, file, title) : content)
    return text && `${text}\n`
  }
}
