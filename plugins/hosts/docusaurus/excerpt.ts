import type {Nodes, Root, RootContent} from 'mdast'
import {type Container, isContainer} from '../../../lib/tree/walk.js'

/**
 * Puts a node where the post's excerpt ends, and gives the function that cuts the tree there.
 * A node is needed since Docusaurus makes none of a comment, and translated or imported text has no position.
 */
export function markExcerpt(tree: Root, source: string, marker: RegExp): () => void {
  const offset = source.search(marker)
  if (offset < 0) return () => {}
  const length = marker.exec(source)?.[0].length ?? 0
  const point = (at: number) => ({line: 1, column: 1, offset: at})
  const position = {start: point(offset), end: point(offset + length)}
  const sentinel: RootContent = {type: 'html', value: '', position}

  let parent: Container = tree
  for (;;) {
    const index: number = parent.children.findIndex((child) => (child.position?.end.offset ?? 0) > offset)
    const child: RootContent | undefined = parent.children[index]
    const startsBefore: boolean = (child?.position?.start.offset ?? offset) < offset
    if (child && startsBefore && isContainer(child)) parent = child
    else {
      parent.children.splice(
        child ? index + Number(startsBefore) : parent.children.length,
        0,
        sentinel as never
      )
      return () => void cut(tree, sentinel, {isDone: false})
    }
  }
}

/** What the excerpt refers to stays: definitions and imports. */
function cut(parent: Container, sentinel: Nodes, state: {isDone: boolean}): void {
  parent.children = parent.children.flatMap((child: RootContent): RootContent[] => {
    state.isDone ||= child === sentinel
    if (state.isDone) return definitionsIn(child)
    if (isContainer(child)) cut(child, sentinel, state)
    return [child]
  }) as never
}

function definitionsIn(node: RootContent): RootContent[] {
  if (/^(?:definition|footnoteDefinition|mdxjsEsm)$/.test(node.type)) return [node]
  return isContainer(node) ? node.children.flatMap(definitionsIn) : []
}
