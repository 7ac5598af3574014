import type {Nodes} from 'mdast'
import type {Position} from 'unist'
import type {BlockFacts} from '../blocks/types.js'
import {toJson} from '../schemas/json.js'
import {isContainer} from './containers.js'
import {type Attributes, bodyOf, isRegion, type Region} from './nodes.js'

/** A region without its content. JSON-safe: a date is its ISO text. Only a comment block has the facts. */
export interface Outline extends Partial<BlockFacts> {
  type: Region['type']
  id?: string
  name?: string
  attributes: Attributes
  /** A raw block's text, or a segment's JSON. */
  value?: unknown
  /** A comment block's text as written. Absent if an import or an overlay brought any of it. */
  markdown?: string
  /** Absent for an imported region. */
  position?: Position
  regions: Outline[]
}

/** The regions below `tree`, nested as they are there. `extend` adds fields to each. */
export function outline(tree: Nodes, extend?: (region: Region) => object | undefined): Outline[] {
  const top: Outline[] = []
  const stack: [Nodes, Outline[]][] = [[tree, top]]
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const [node] = entry
    let [, list] = entry
    if (node !== tree && isRegion(node)) {
      const regions: Outline[] = []
      list.push({...describe(node), ...extend?.(node), regions})
      list = regions
    }
    if (isContainer(node)) for (const child of node.children.toReversed()) stack.push([child, list])
  }
  return top
}

function describe(region: Region): Omit<Outline, 'regions'> {
  const {type, id, attributes, position} = region
  const name = 'name' in region ? region.name : undefined
  const fields = toJson({type, id, name, attributes, value: bodyOf(region)})
  return position ? {...fields, position: {start: {...position.start}, end: {...position.end}}} : fields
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
    if (isContainer(node)) for (const child of node.children.toReversed()) stack.push(child)
  }
  return blocks
}
