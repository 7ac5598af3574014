import type {Root, Text} from 'mdast'
import type {Handle} from 'mdast-util-to-markdown'
import type {Processor} from 'unified'
import {visit} from 'unist-util-visit'
import {VFile} from 'vfile'
import {swapping} from '../parse/extensions.js'
import {attachLast} from '../suite/attach-last.js'
import {withoutBom} from '../text/decode.js'

const written = new WeakMap<Text, {value: string; source: string}>()

/** A reference is written twice if its text and its label are escaped differently. */
const text: Handle = (node: Text, parent, state, info) => {
  const known = parent?.type === 'linkReference' ? undefined : written.get(node)
  if (known?.value !== node.value) return state.safe(node.value, info)
  return known.source
    .split(/\r\n?|\n/)
    .map((line, index, {length}) => {
      const content = index > 0 ? line.replace(/^[\t >]+/, '') : line
      return index < length - 1 ? content.slice(0, content.search(/(?<![\t ])[\t ]*$/)) : content
    })
    .join('\n')
}

function meaningOf(tree: object): string {
  return JSON.stringify(tree, (key, value: unknown) => {
    if (key === 'position' || key === 'data') return undefined
    return typeof value === 'string' ? value.replace(/\r\n?/g, '\n') : value
  })
}

/**
 * Formats without new escapes, which destroy syntax that the processor does not know: `[!NOTE]`, `:abbr[x]`, `$a_b$`.
 * Where a page would then mean something else than with them, it gets them after all.
 */
export function keepTextAsWritten(processor: Processor): void {
  attachLast(processor, () => {
    const {parser, compiler} = processor
    const writers = processor.data('toMarkdownExtensions')
    if (!parser || !compiler || !writers) return
    const meaning = (markdown: string): string => meaningOf(parser(markdown, new VFile(markdown)))

    processor.parser = (document, file) => {
      const tree = parser(document, file) as Root
      const source = withoutBom(document)
      visit(tree, 'text', (node) => {
        const {start, end} = node.position ?? {}
        if (start && end)
          written.set(node, {value: node.value, source: source.slice(start.offset, end.offset)})
      })
      return tree
    }
    processor.compiler = (tree, file) => {
      const escaped = compiler(tree, file)
      if (typeof escaped !== 'string') return escaped
      const plain = swapping(writers, [...writers, {handlers: {text}}], () => compiler(tree, file) as string)
      try {
        if (plain === escaped) return plain
        const meant = meaning(plain)
        return meant === meaningOf(tree) || meant === meaning(escaped) ? plain : escaped
      } catch {
        // MDX refuses what it cannot read.
        return escaped
      }
    }
  })
}
