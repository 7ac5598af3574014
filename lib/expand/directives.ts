import type {Nodes, Parents, Root, RootContent} from 'mdast'
import {isContainer} from '../tree/walk.js'
import {atTopLevel, type Nesting, nestingInside} from './copy.js'
import type {Importer} from './importer.js'

/** Where on the page something stands. */
export interface Surroundings {
  /** The depth of the nearest heading above that was written in the same file, or 0 if there is none. */
  above: number
  nesting: Nesting
}

export interface ImportDirective extends Surroundings {
  node: RootContent
  parent: Parents
  importer: Importer
}

/** Whether a directive stands inside a line of text. */
export function isInline(node: Nodes): boolean {
  return node.type === 'textDirective'
}

/** Finds the directives in the order of the text. `start` says where on the page the tree will stand. */
export function directivesIn(
  tree: Root,
  importers: readonly Importer[],
  start: Surroundings = {above: 0, nesting: atTopLevel}
): ImportDirective[] {
  const directives: ImportDirective[] = []
  const stack = [{parent: tree as Parents, index: 0, nesting: start.nesting, holdsBlocks: true}]
  let {above} = start
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const {parent, nesting, holdsBlocks} = top
    const node = parent.children[top.index++]
    if (!node) {
      stack.pop()
      continue
    }
    if (node.type === 'text') continue
    const mayBeOne = isInline(node) || (holdsBlocks && !isContainer(node))
    const importer = mayBeOne ? importers.find(({claims}) => claims(node)) : undefined
    if (node.type === 'heading') above = node.depth
    if (importer) directives.push({node, parent, importer, above, nesting})
    else if ('children' in node) {
      const inside = nestingInside(node, nesting)
      stack.push({parent: node, index: 0, nesting: inside, holdsBlocks: holdsBlocks && isContainer(node)})
    }
  }
  return directives
}
