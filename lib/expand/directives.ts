import type {Root, RootContent} from 'mdast'
import {type Container, isContainer} from '../tree/walk.js'
import type {Importer} from './importer.js'

export interface ImportDirective {
  node: RootContent
  parent: Container
  importer: Importer
  /** The depth of the nearest heading above that was written in the same file; 0 for none. */
  above: number
}

/** In the order of the text. */
export function directivesIn(tree: Root, importers: readonly Importer[], start = 0): ImportDirective[] {
  const directives: ImportDirective[] = []
  const stack: {parent: Container; index: number}[] = [{parent: tree, index: 0}]
  let above = start
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const node = top.parent.children[top.index++]
    if (!node) stack.pop()
    else if (node.type === 'heading') above = node.depth
    else if (isContainer(node)) stack.push({parent: node, index: 0})
    else {
      const importer = importers.find(({claims}) => claims(node))
      if (importer) directives.push({node, parent: top.parent, importer, above})
    }
  }
  return directives
}
