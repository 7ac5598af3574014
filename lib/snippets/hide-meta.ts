import type {Nodes, Root, RootContent} from 'mdast'
import type {MetaBlock} from '../markers/meta.js'
import {containers, isContainer} from '../regions/containers.js'
import {toJson} from '../schemas/json.js'
import {metasIn} from './sections.js'

interface Hidden {
  after: Map<Nodes, MetaBlock[]>
  firstIn: Map<Nodes, MetaBlock[]>
}

/** remark-rehype renders every node that it does not know. So meta blocks leave the tree, and return for Markdown. */
const hiddenIn = new WeakMap<Root, Hidden>()

export function hideMeta(tree: Root): void {
  const hidden: Hidden = {after: new Map(), firstIn: new Map()}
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
