import Slugger from 'github-slugger'
import type {Heading, Nodes, RootContent} from 'mdast'
import {alternatives, nearest, quote} from '../messages/wording.js'
import {percentDecoded} from '../text/percent.js'
import {findByUuid, headingAnchors, idOf, readHeading, uuidOf} from './headings.js'
import {isRegion, type Region} from './nodes.js'
import {blocksIn, type Container, containers} from './walk.js'

export type Addressable = Region | Heading

/** What each `#name` means in a tree: a region's id, else a heading's explicit id or uuid, else its GitHub slug. */
export function addresses(tree: Nodes): Map<string, Addressable> {
  const regions: [string | undefined, Addressable][] = []
  const explicit: typeof regions = []
  const slugs: typeof regions = []
  const slugger = new Slugger()
  let heading: Heading | undefined

  for (const node of blocksIn(tree)) {
    if (isRegion(node)) regions.push([node.id, node])
    else if (node.type === 'heading') {
      const {title, id} = readHeading(node)
      heading = node
      // A heading that an overlay retitled carries its old anchor.
      explicit.push([id, node], [idOf(node), node], [uuidOf(node.data?.meta ?? {}), node])
      // Unlike its anchor, this slug also exists for a heading with an explicit id.
      slugs.push([slugger.slug(title.replaceAll('\u00A0', ' ')), node])
    } else if (heading && node.type === 'metaBlock') explicit.push([uuidOf(node.attributes), heading])
  }

  const anchors = [...headingAnchors(tree)].map(([node, anchor]) => [anchor, node] as const)
  const known = new Map<string, Addressable>()
  for (const [name, node] of [...regions, ...explicit, ...slugs, ...anchors])
    if (name && !known.has(name)) known.set(name, node)
  return known
}

/** `name` is written with or without its `#`, and may be percent-encoded, as in a link. */
export function findAddress(known: ReadonlyMap<string, Addressable>, name: string): Addressable | undefined {
  const bare = name.replace(/^#/, '')
  return known.get(bare.normalize()) ?? known.get(percentDecoded(bare).normalize()) ?? findByUuid(known, bare)
}

/** Gives the words that follow "Cannot find `#x`" in a message: the likely name, and the known ones. */
export function describeAddresses(known: ReadonlyMap<string, unknown>, name: string): string {
  if (known.size === 0) return ', which has no headings and no regions with an id'
  const likely = nearest(name.replace(/^#/, ''), known.keys())
  const all = alternatives(
    [...known.keys()].map((key) => `#${key}`),
    30
  )
  return likely === undefined ? `, expected ${all}` : `, did you mean ${quote(`#${likely}`)}? Expected ${all}`
}

/** A region itself, or a heading and all up to the next heading of the same or a shallower depth. */
export function nodesAt(tree: Nodes, target: Addressable): RootContent[] {
  if (target.type !== 'heading') return [target]
  for (const parent of containers(tree)) {
    const index = (parent as Container).children.indexOf(target)
    if (index >= 0) return [target, ...untilHeading(parent.children.slice(index + 1), target.depth).nodes]
  }
  return []
}

/** Takes nodes up to the next heading of this depth. If that heading is inside a region, the region's text above it is taken too. */
function untilHeading(siblings: RootContent[], depth: number): {nodes: RootContent[]; ended: boolean} {
  const nodes: RootContent[] = []
  for (const node of siblings) {
    if (node.type === 'heading' && node.depth <= depth) return {nodes, ended: true}
    const inner = isRegion(node) && node.type !== 'rawBlock' ? untilHeading(node.children, depth) : undefined
    if (inner?.ended)
      return {
        nodes: nodes.concat(
          inner.nodes.flatMap<RootContent>((child) => (child.type === 'part' ? child.children : child))
        ),
        ended: true
      }
    nodes.push(node)
  }
  return {nodes, ended: false}
}
