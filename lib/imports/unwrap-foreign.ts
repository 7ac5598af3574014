import type {Root, RootContent} from 'mdast'
import {containers} from '../regions/containers.js'
import {isRegion} from '../regions/nodes.js'
import {codeOf} from '../regions/raw-code.js'
import {toJsonText} from '../schemas/json.js'
import {placedAs} from './place.js'

/** Replaces the regions that no attached plugin would render by their content. */
export function unwrapForeign(tree: Root, foreign: ReadonlySet<string>): void {
  const contentOf = (node: RootContent): RootContent | RootContent[] => {
    if (node.type === 'metaBlock') return foreign.has('meta') ? [] : node
    if (!isRegion(node) || !foreign.has(node.data?.marker?.syntax ?? node.type)) return node
    if (node.type === 'rawBlock') return placedAs(codeOf(node), node)
    if (node.data?.value === undefined) return node.children
    return placedAs(
      {type: 'code', lang: 'json', value: JSON.stringify(JSON.parse(toJsonText(node.data.value)), null, 2)},
      node
    )
  }
  for (const parent of [...containers(tree)].reverse())
    parent.children = parent.children.flatMap(contentOf) as never
}
