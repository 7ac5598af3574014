import type {Nodes} from 'mdast'
import type {Position} from 'unist'
import type {Attributes} from '../values/attributes.js'
import {toJson} from '../values/json.js'
import {bodyOf, isRegion, type Region} from './nodes.js'
import {identityOf} from './positions.js'
import {isContainer} from './walk.js'

/** A region without its content. JSON-safe: a date is its ISO text. */
export interface Outline {
  type: Region['type']
  id?: string
  name?: string
  attributes: Attributes
  /** A raw block's text, or a segment's JSON. */
  value?: unknown
  /** Absent for an imported region. */
  position?: Position
  regions: Outline[]
}

/** Keeps the outline of a page. A region stays in it after rendering has replaced its node. */
export class Outliner {
  readonly #top: Outline[] = []
  readonly #known = new Map<unknown, {entry: Outline; list: Outline[]}>()

  /** Brings the outline up to date with the regions below `tree`. `extend` adds fields to each entry. */
  update(tree: Nodes, extend?: (region: Region) => object | undefined): Outline[] {
    const earlier = new Map(this.#known)
    const stack: [Nodes, {list: Outline[]; isNew: boolean; next: number}][] = [
      [tree, {list: this.#top, isNew: false, next: 0}]
    ]
    for (let item = stack.pop(); item; item = stack.pop()) {
      let [node, parent] = item
      if (node !== tree && isRegion(node)) {
        const identity = identityOf(node)
        const known = earlier.get(identity)
        earlier.delete(identity)
        const fields = {...describe(node, stack.at(-1)?.[0]), ...extend?.(node)}
        const entry: Outline = known ? Object.assign(known.entry, fields) : {...fields, regions: []}
        if (known && !parent.isNew) parent.next = parent.list.indexOf(entry, parent.next) + 1 || parent.next
        else {
          // A new region, such as the implicit section, takes over the known ones that it now holds.
          known?.list.splice(known.list.indexOf(entry), 1)
          parent.list.splice(parent.next++, 0, entry)
          this.#known.set(identity, {entry, list: parent.list})
        }
        parent = {list: entry.regions, isNew: !known, next: 0}
      }
      if (isContainer(node)) for (const child of node.children.toReversed()) stack.push([child, parent])
    }
    for (const [identity, {entry, list}] of earlier) {
      list.splice(list.indexOf(entry), 1)
      this.#known.delete(identity)
    }
    return this.#top
  }

  /** Keeps the entries of the regions that rendering has just replaced, which `update` would take for removed ones. */
  keepReplaced(blocks: ReadonlySet<unknown>): void {
    for (const identity of this.#known.keys()) if (!blocks.has(identity)) this.#known.delete(identity)
  }
}

function describe(region: Region, next: Nodes | undefined): Omit<Outline, 'regions'> {
  const {type, id, attributes} = region
  // An empty first part has no text of its own, so it is placed at the separator that ends it.
  const start =
    region.type === 'part' && region.children.length === 0 && !region.data?.marker && next?.position?.start
  const position = region.position ?? (start ? {start, end: start} : undefined)
  const name = 'name' in region ? region.name : undefined
  const fields = toJson({type, id, name, attributes, value: bodyOf(region)})
  return position ? {...fields, position: {start: {...position.start}, end: {...position.end}}} : fields
}
