// Docusaurus cuts a post's text at its truncate marker, which may be inside a region or a partial. So the tree is cut
// instead. A node has to mark the place, because Docusaurus makes none of a comment, and because translated and
// imported text has no position.
import type {Root, RootContent} from 'mdast'
import type {Feature} from '../../../lib/suite/feature.js'
import {type Container, isContainer} from '../../../lib/tree/walk.js'

/** The type of the node that marks the place. Its `value` is the marker as it was written. */
export const excerptEnd = 'excerptEnd'

export const defaultTruncateMarker = /<!--\s*truncate\s*-->|\{\/\*\s*truncate\s*\*\/\}/

/** Features take turns by name, and this one must see a partial before its overlay does. */
export const excerptFeatureName = 'docusaurusExcerpt'

export function excerptFeature(marker: RegExp): Feature {
  return {partial: ({tree, source}) => markExcerpt(tree, source, marker)}
}

/** Puts a node where the text has its first marker. */
export function markExcerpt(tree: Root, source: string, marker: RegExp): void {
  const offset = source.search(marker)
  if (offset < 0) return
  const value = source.match(marker)?.[0] ?? ''
  const point = (at: number) => ({line: 1, column: 1, offset: at})
  const node = {type: excerptEnd, value, position: {start: point(offset), end: point(offset + value.length)}}

  let parent: Container = tree
  for (;;) {
    const index: number = parent.children.findIndex((child) => (child.position?.end.offset ?? 0) > offset)
    const child: RootContent | undefined = parent.children[index]
    const startsBefore: boolean = (child?.position?.start.offset ?? offset) < offset
    if (!child || !startsBefore || !isContainer(child)) {
      parent.children.splice(child ? index + Number(startsBefore) : parent.children.length, 0, node as never)
      return
    }
    parent = child
  }
}

/** Removes everything from the first marked place on, except what the excerpt may refer to: definitions and imports. */
export function cutExcerpt(parent: Container, state = {isDone: false}): void {
  parent.children = parent.children.flatMap((child: RootContent): RootContent[] => {
    state.isDone ||= (child.type as string) === excerptEnd
    if (state.isDone) return definitionsIn(child)
    if (isContainer(child)) cutExcerpt(child, state)
    return [child]
  }) as never
}

function definitionsIn(node: RootContent): RootContent[] {
  if (/^(?:definition|footnoteDefinition|mdxjsEsm)$/.test(node.type)) return [node]
  return isContainer(node) ? node.children.flatMap(definitionsIn) : []
}
