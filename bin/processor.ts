import type {Root} from 'mdast'
import remarkGfm from 'remark-gfm'
import remarkStringify from 'remark-stringify'
import {type Processor, unified} from 'unified'
import remarkParse from '../plugins/parse.js'
import remarkQuilt, {type Options} from '../plugins/quilt.js'
import {defaultRoot} from './find-pages.js'

export type MarkdownProcessor = Processor<Root, Root, Root, Root, string>

export function isMdx(file: string | undefined): boolean {
  return /\.mdx$/i.test(file ?? '')
}

export function withDefaultRoot(options: Options, base: string): Options {
  return {root: defaultRoot(base), ...options}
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
