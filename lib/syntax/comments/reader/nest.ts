import type {Root, RootContent} from 'mdast'
import {deepestRegion, toNode} from '../../../markers/group.js'
import {isMarker} from '../../../markers/lift.js'
import type {MarkerNode} from '../../../markers/reader.js'
import {error, refuse} from '../../../messages/problem.js'
import {wrapOrphans} from '../orphans.js'
import type {Marked} from './markers.js'

/** The document as blocks only: what is outside the marked ones is in orphans, comments and definitions too. */
export function nest({root, items, ends}: Marked): Root {
  const open: {start: MarkerNode; siblings: RootContent[]}[] = []
  let children: RootContent[] = []
  for (const item of items) {
    if (!isMarker(item)) {
      children.push(item)
    } else if (ends.has(item)) {
      if (open.length === deepestRegion) {
        const reason = `Unexpected region inside ${deepestRegion} others, expected no deeper nesting`
        refuse(error('region-depth', reason, item.position))
      }
      open.push({start: item, siblings: children})
      children = []
    } else {
      const {start, siblings} = open.pop() as (typeof open)[number]
      siblings.push(Object.assign(toNode(start, item), {children}))
      children = siblings
    }
  }
  const tree = {...root, children}
  wrapOrphans(tree, () => true)
  return tree
}
