import type {Root} from 'mdast'
import type {Processor} from 'unified'
import {VFile} from 'vfile'
import {regionsToMarkdown, unsafeIn} from '../markers/to-markdown.js'
import {extensionsOf, frontMatterSyntax, handlersIn, readsFrontMatter, swapping} from '../parse/extensions.js'
import type {Suite} from './feature.js'

/** Teaches a processor to write the nodes of the suite as Markdown, and to escape text that looks like a marker. */
export function addWriters(
  processor: Processor,
  {features, grammars}: Suite,
  bringsFrontMatter: boolean
): void {
  const {compiler} = processor
  const extensions = extensionsOf(processor.data())
  const writers = extensions.toMarkdownExtensions
  if (bringsFrontMatter) writers.unshift(...(frontMatterSyntax.toMarkdownExtensions ?? []))
  for (const {toMarkdown = []} of features.values()) writers.unshift(...toMarkdown)
  for (const {handlers} of features.values())
    if (handlers) writers.push({handlers: handlers(handlersIn(writers))})
  const hasFrontMatter = (): boolean => bringsFrontMatter || readsFrontMatter(extensions)
  writers.push(regionsToMarkdown(grammars, hasFrontMatter, handlersIn(writers)))
  if (!compiler) return
  // One getter serves all trees. V8 keeps a getter, and all that it refers to, until its next full garbage collection.
  const trees: Root[] = []
  const escapes = unsafeIn(() => trees[0] as Root, grammars)
  processor.compiler = (tree, file) => {
    const result = swapping(trees, [tree as Root], () =>
      swapping(writers, [...writers, escapes], () => compiler(tree, file))
    )
    // A hand-written overlay holds YAML and parts of blocks, which formatting as Markdown would damage.
    const isOverlay = /\.overlay\.md$/i.test(file.path ?? '') && file.value !== undefined
    return isOverlay && writesMarkdown({compiler}) ? String(file) : result
  }
}

/** Finds out by compiling a heading, since a compiler does not say what it writes. */
export function writesMarkdown({compiler}: Pick<Processor, 'compiler'>): boolean {
  const tree: Root = {
    type: 'root',
    children: [{type: 'heading', depth: 3, children: [{type: 'text', value: 'a'}]}]
  }
  try {
    return String(compiler?.(tree, new VFile())).startsWith('### a')
  } catch {
    return false
  }
}
