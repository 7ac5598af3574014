import type {Nodes, Root} from 'mdast'
import {descendants} from '../tree/walk.js'
import {childrenOf} from './spelling.js'

/** Chooses what to serialise for a node that was misread. No node is chosen twice, so each call reaches further. */
export class Suspects {
  readonly #tree: Root
  readonly #tried: Set<Nodes>
  #places: Map<Nodes, {parent: Nodes; previous: Nodes | undefined}> | undefined

  constructor(tree: Root, tried: Iterable<Nodes>) {
    this.#tree = tree
    this.#tried = new Set([tree, ...tried])
  }

  /** The order is the node, the one before it, the markup in it, the text in it, and then the same for its parent. */
  nextFor(node: Nodes): Nodes[] {
    const parent = this.#placeOf(node)?.parent
    const previous = this.#before(node)
    const inside = descendants(childrenOf(node) ?? [])
    const steps = [
      // Whether a list is loose depends on the space in its items too.
      node.type === 'list' ? [node, ...node.children] : [node],
      previous ? [previous] : [],
      inside.filter(({type}) => type !== 'text'),
      inside
    ]
    for (const step of steps) {
      const untried = step.filter((candidate) => !this.#tried.has(candidate))
      for (const candidate of untried) this.#tried.add(candidate)
      if (untried.length > 0) return untried
    }
    return parent && parent !== this.#tree ? this.nextFor(parent) : []
  }

  #before(node: Nodes): Nodes | undefined {
    const place = this.#placeOf(node)
    return place && (place.previous ?? this.#before(place.parent))
  }

  #placeOf(node: Nodes): {parent: Nodes; previous: Nodes | undefined} | undefined {
    this.#places ??= new Map(
      descendants([this.#tree]).flatMap((parent) =>
        (childrenOf(parent) ?? []).map(
          (child, index, siblings) => [child, {parent, previous: siblings[index - 1]}] as const
        )
      )
    )
    return this.#places.get(node)
  }
}
