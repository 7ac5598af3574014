import path from 'node:path'
import type {Root} from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-parse'
import remarkStringify from 'remark-stringify'
import {type Processor, unified} from 'unified'
import remarkQuilt, {type Options} from '../plugins/quilt.js'
import {isInside} from './find-pages.js'

export type MarkdownProcessor = Processor<Root, Root, Root, Root, string>

export function isMdx(file: string | undefined): boolean {
  return /\.mdx$/i.test(file ?? '')
}

/** The current folder, unless the pages are elsewhere: whoever names a folder means its imports to work. */
export function withDefaultRoot(options: Options, base: string): Options {
  return {root: isInside(process.cwd(), base) ? process.cwd() : path.resolve(base), ...options}
}

/** Markdown in, Markdown out, with GFM and the suite. */
export async function createProcessor(options: Options, mdx: boolean): Promise<MarkdownProcessor> {
  return unified()
    .use(remarkParse)
    .use(mdx ? [(await import('remark-mdx')).default] : [])
    .use(remarkGfm)
    .use(remarkQuilt, {...options, errors: 'report'})
    .use(remarkStringify, {bullet: '-'})
    .freeze() as unknown as MarkdownProcessor
}
