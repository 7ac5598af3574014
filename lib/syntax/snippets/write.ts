import type {Nodes, Root, RootContent} from 'mdast'
import {defaultHandlers, type Handle, type Handlers, type Options} from 'mdast-util-to-markdown'
import type {MetaBlock} from '../../tree/nodes.js'
import {containers, isContainer} from '../../tree/walk.js'
import {toJson} from '../../values/json.js'
import {readYaml} from '../../yaml/read.js'
import {writeYaml} from '../../yaml/write.js'
import {isBare, yamlOfMeta} from './meta-grammar.js'
import {metasIn} from './sections.js'
import {writeSnippetMarker} from './snippet-grammar.js'

interface Hidden {
  after: Map<Nodes, MetaBlock[]>
  firstIn: Map<Nodes, MetaBlock[]>
}

/** remark-rehype would render meta blocks, so they are taken out of the tree. This keeps them for writing Markdown. */
const hiddenIn = new WeakMap<Root, Hidden>()

export function hideMeta(tree: Root): void {
  const hidden: Hidden = hiddenIn.get(tree) ?? {after: new Map(), firstIn: new Map()}
  for (const {block, heading} of metasIn(tree))
    if (heading) heading.data = {...heading.data, meta: {...heading.data?.meta, ...toJson(block.attributes)}}
  for (const parent of containers(tree)) {
    if (!parent.children.some((node) => node.type === 'metaBlock')) continue
    const kept: RootContent[] = []
    for (const node of parent.children as RootContent[]) {
      if (node.type !== 'metaBlock') kept.push(node)
      // An imported block would repeat its uuid.
      else if (!node.data?.origin) {
        const previous = kept.at(-1)
        const [blocks, key] = previous ? [hidden.after, previous] : [hidden.firstIn, parent]
        blocks.get(key)?.push(node) ?? blocks.set(key, [node])
      }
    }
    parent.children = kept as never
  }
  hiddenIn.set(tree, hidden)
}

/** A copy of the tree with the page's own meta blocks where they were. */
export function withMeta(tree: Root): Root {
  const hidden = hiddenIn.get(tree)
  if (!hidden) return tree
  const restore = <Node extends Nodes>(node: Node): Node => {
    if (!isContainer(node)) return node
    const children = node.children.flatMap((child: RootContent) => [
      restore(child),
      ...(hidden.after.get(child) ?? [])
    ])
    return {...node, children: [...(hidden.firstIn.get(node) ?? []), ...children]}
  }
  return restore(tree)
}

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
  // A block without the word `meta` is read as a meta block only directly under its heading.
  join: [
    (left, right) => (left.type === 'heading' && right.type === 'metaBlock' && isBare(right) ? 0 : undefined)
  ]
}

export function rootWithMeta({root = defaultHandlers.root}: Partial<Handlers>): Partial<Handlers> {
  return {root: (tree: Root, ...rest) => root(withMeta(tree), ...rest)}
}
