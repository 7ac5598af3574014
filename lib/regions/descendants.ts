import type {Nodes, RootContent} from 'mdast'

/** `nodes` and all below them, in the order of the text. Without recursion, as quotes can nest without end. */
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
