import type {Root} from 'mdast'
import {defaultHandlers, type Handle, type Handlers, type Options} from 'mdast-util-to-markdown'
import {isBare, type MetaBlock, yamlOfMeta} from '../markers/meta.js'
import {writeSnippetMarker} from '../markers/snippet.js'
import {readYaml} from '../schemas/yaml.js'
import {writeYaml} from '../schemas/yaml-writer.js'
import {withMeta} from './hide-meta.js'

const metaBlock: Handle = (node: MetaBlock, parent, state) => {
  const lines = node.written?.split('\n') ?? ['--- meta', '---']
  const before = yamlOfMeta(node)
  const yaml = before !== undefined && readYaml(before).problem ? before : writeYaml(node.attributes, before)
  const isUnderHeading = parent?.children[(state.indexStack.at(-1) ?? 0) - 1]?.type === 'heading'
  const open = isBare(node) && !isUnderHeading ? `${lines[0]} meta` : lines[0]
  return [open, ...(yaml === before ? lines.slice(1, -1) : [yaml]), lines.at(-1)].join('\n')
}

export const snippetsToMarkdown: Options = {
  handlers: {metaBlock, snippetMarker: writeSnippetMarker},
  // A bare block is one only directly under its heading.
  join: [
    (left, right) => (left.type === 'heading' && right.type === 'metaBlock' && isBare(right) ? 0 : undefined)
  ]
}

export function rootWithMeta({root = defaultHandlers.root}: Partial<Handlers>): Partial<Handlers> {
  return {root: (tree: Root, ...rest) => root(withMeta(tree), ...rest)}
}
