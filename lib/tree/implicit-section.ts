import type {Root, RootContent} from 'mdast'
import {type Attributes, toId} from '../values/attributes.js'
import {toJson} from '../values/json.js'
import type {RegionData, Section} from './nodes.js'
import {isRegion} from './nodes.js'
import {span} from './positions.js'
import {isContent, isPreamble} from './walk.js'

/** Makes a section of the content before the first one, which is all of it on a page without sections. */
export function addImplicitSection(tree: Root, attributes: Attributes, marker?: RegionData['marker']): void {
  const start = tree.children[0] && isPreamble(tree.children[0]) ? 1 : 0
  const first = tree.children[start]
  // A first keyed block without keys makes way for a section that has attributes.
  if (first?.type === 'section' && first.data?.implicit && first.data.marker)
    tree.children = tree.children.flatMap((node): RootContent[] => (node === first ? first.children : [node]))
  const next = tree.children.findIndex((node) => node.type === 'section' && isRegion(node))
  const children = tree.children.slice(start, next < 0 ? undefined : next) as Section['children']
  if (!children.some(isContent)) return

  const id = toId(attributes.id)
  const section: Section = {
    type: 'section',
    ...(id === undefined ? {} : {id}),
    attributes: toJson(attributes),
    data: {implicit: true, ...(marker && {marker})},
    children,
    ...span(children)
  }
  tree.children.splice(start, children.length, section)
}
