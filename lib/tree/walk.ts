import type {Nodes, RootContent} from 'mdast'
import {isRegion, type Region} from './nodes.js'

/** A node whose children are blocks: the root, a quote, a list item, a region, a JSX element. */
export type Container = Nodes & {children: RootContent[]}

const holdsText: ReadonlySet<string> = new Set(['paragraph', 'heading', 'table', 'leafDirective', 'rawBlock'])
const preamble: ReadonlySet<string> = new Set(['yaml', 'toml'])
const invisible: ReadonlySet<string> = new Set(['definition', 'footnoteDefinition', 'mdxjsEsm', 'metaBlock'])

export function isContainer(node: Nodes): node is Container {
  return !holdsText.has(node.type) && (node as Container).children !== undefined
}

/**
 * Every container, outermost first, without recursion and without entering text.
 * A container's children are read after it is yielded, so the caller may replace them.
 */
export function* containers(tree: Nodes): Generator<Container> {
  const stack: Nodes[] = [tree]
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (!isContainer(node)) continue
    yield node
    for (let index = node.children.length; index--; ) stack.push(node.children[index] as Nodes)
  }
}

/** Whether a node is front matter or a directive's label, which must stay the first child of its parent. */
export function isPreamble(node: Nodes): boolean {
  return preamble.has(node.type) || (node.data !== undefined && 'directiveLabel' in node.data)
}

/** Whether a reader of the page would see something for this node. */
export function isContent(node: Nodes): boolean {
  if (node.type === 'html') return node.value.replace(/<!--[\s\S]*?(?:-->|$)/g, '').trim() !== ''
  return !preamble.has(node.type) && !invisible.has(node.type)
}

/** Every region below `tree`, in the order of the text. */
export function regionsIn(tree: Nodes): Region[] {
  return blocksIn(tree).filter(isRegion)
}

/** Every block below `tree`, in the order of the text. */
export function blocksIn(tree: Nodes): Nodes[] {
  const blocks: Nodes[] = []
  const stack = [tree]
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node !== tree) blocks.push(node)
    if (isContainer(node))
      for (let index = node.children.length; index--; ) stack.push(node.children[index] as Nodes)
  }
  return blocks
}

/** Lists `nodes` and all below them in the order of the text. It does not recurse, because quotes can nest very deeply. */
export function descendants(nodes: readonly RootContent[]): RootContent[]
export function descendants(nodes: readonly Nodes[]): Nodes[]
export function descendants(nodes: readonly Nodes[]): Nodes[] {
  const all: Nodes[] = []
  const stack = nodes.toReversed()
  for (let node = stack.pop(); node; node = stack.pop()) {
    all.push(node)
    if ('children' in node)
      for (let index = node.children.length; index--; ) stack.push(node.children[index] as Nodes)
  }
  return all
}
