import type {Root} from 'mdast'
import type {VFile} from 'vfile'
import {error, record} from '../../lib/messages/problem.js'
import type {Options} from '../../plugins/quilt.js'
import {encodeLike} from '../output/encode.js'
import {createProcessor, isMdx, type MarkdownProcessor} from '../processor.js'

export interface Format {
  to: 'html' | 'markdown'
  standalone?: boolean
}

/** Makes the output for a page that was read from `bytes`. `inspect` gets the finished tree before it is written. */
export type Compile = (file: VFile, bytes: Buffer, inspect?: (tree: Root) => void) => Promise<string | Buffer>

/** Each format loads its code only when a page needs it. */
export function compiler(options: Options, {to, standalone}: Format): Compile {
  const processors = new Map<boolean, MarkdownProcessor>()
  return async (file, bytes, inspect) => {
    const mdx = isMdx(file.path)
    if (mdx && to === 'html') {
      const reason = 'Cannot build MDX as HTML, which needs an MDX compiler, expected `--to markdown`'
      throw record(file, error('mdx-to-html', reason))
    }
    const processor = processors.get(mdx) ?? (await processorFor(options, mdx, to))
    processors.set(mdx, processor)
    const tree = await processor.run(processor.parse(file), file)
    inspect?.(tree)
    if (to === 'html') return (await import('./html.js')).toHtml(tree, file, standalone)
    return encodeLike(bytes, processor.stringify(tree, file))
  }
}

async function processorFor(options: Options, mdx: boolean, to: Format['to']): Promise<MarkdownProcessor> {
  const processor = await createProcessor(options, mdx)
  return to === 'html' ? processor : processor().use((await import('../../plugins/flat.js')).default)
}
