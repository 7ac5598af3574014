/**
 * Grafting brings an overlay into the tree that the host already has. The overlay is applied to the page's text and
 * the result is parsed, but that new tree cannot simply replace the host's: it lacks what earlier plugins did, and its
 * positions are not those of the file. So each new node is traced back, through the pieces of the result, to the
 * offset that it came from. The host's node at that offset stays if its text is untouched, is merged child by child
 * if it is a container, and is otherwise replaced. A first pass decides, and a second rewrites the lists of children.
 */

import type {Nodes, Parents, Root} from 'mdast'
import type {Range} from '../../text/positions.js'
import {isRegion} from '../../tree/nodes.js'
import {endOf, startOf} from '../../tree/positions.js'
import {groupBy} from '../../values/group.js'
import type {Piece} from '../text/output.js'
import {countReferences, isBranch, labelsIn, markStale, removePositions} from './nodes.js'
import {Provenance, Ranges} from './provenance.js'

/** They have no marker of their own, so they are found by their content. */
const unmarked = new Set(['list', 'table', 'part'])

/**
 * Makes `tree` say what `result` does, which was parsed from the overlaid text. Untouched nodes stay the tree's own,
 * with their positions and all that earlier plugins did to them. Gives the node that took each replaced one's place.
 */
export function graft(tree: Root, result: Root, pieces: readonly Piece[]): Map<Nodes, Nodes> {
  const provenance = new Provenance(pieces)
  if (pieces.some(({stale}) => stale)) markStale(result, provenance)
  return new Grafter(tree, provenance).run(result, tree)
}

class Grafter {
  readonly #from: Provenance
  readonly #parents = new Map<Nodes, Parents>()
  readonly #byStart: Map<number, Nodes[]>
  readonly #leaves: Ranges
  /** Nodes of the tree that the result has, and whether they stay where they are. */
  readonly #stays = new Map<Nodes, boolean>()
  readonly #merged = new Set<Parents>()
  readonly #replaced = new Map<Nodes, Nodes>()
  /** Source text that is now part of a new node. */
  readonly #taken: Range[] = []
  /** New nodes by the node that they follow, or in `#first` by their parent. */
  readonly #after = new Map<Nodes, Nodes[]>()
  readonly #first = new Map<Nodes, Nodes[]>()

  #hasOtherLabels = false

  constructor(tree: Root, provenance: Provenance) {
    this.#from = provenance
    const leaves: Range[] = []
    const index = (parent: Parents): void => {
      for (const child of parent.children) {
        this.#parents.set(child, parent)
        if (isBranch(child)) index(child)
        else if (child.position) leaves.push([startOf(child), endOf(child)])
      }
    }
    index(tree)
    this.#leaves = new Ranges(leaves)
    this.#byStart = groupBy(this.#parents.keys(), (node) => node.position?.start.offset)
  }

  run(result: Root, tree: Root): Map<Nodes, Nodes> {
    if (this.#byStart.size === 0) tree.children = result.children.map(removePositions)
    else {
      this.#hasOtherLabels = labelsIn(result) !== labelsIn(tree)
      this.#merge(result, tree)
      const taken = new Ranges(this.#taken)
      for (const node of [tree, ...this.#merged]) this.#rewrite(node, taken)
    }
    return this.#replaced
  }

  #merge(fresh: Parents, own: Parents): void {
    let cursor: Nodes | undefined
    for (const child of fresh.children) {
      const old = this.#counterpart(child)
      if (old && this.#isUnder(old, own) && (!cursor || startOf(old) >= startOf(cursor))) {
        this.#stays.set(old, true)
        this.#update(child, old)
        cursor = old
      } else if (old || !this.#wasRemoved(child)) {
        const lists = cursor ? this.#after : this.#first
        const nodes = lists.get(cursor ?? own) ?? []
        lists.set(cursor ?? own, nodes)
        nodes.push(this.#adopt(child))
      }
    }
  }

  /** Applies what `#merge` decided. A node that it did not see is an earlier plugin's, and stays while its text does. */
  #rewrite(parent: Parents, taken: Ranges): void {
    const isLeft = (node: Nodes): boolean => {
      if (isBranch(node) && node.children.length > 0) {
        this.#rewrite(node, taken)
        return node.children.length > 0
      }
      if (isRegion(node) || !node.position) return !node.position && node.type !== 'part'
      return (
        this.#from.copied.covers(startOf(node), endOf(node)) && !taken.overlaps(startOf(node), endOf(node))
      )
    }
    const children = [...(this.#first.get(parent) ?? [])]
    for (const child of parent.children) {
      if (this.#stays.get(child) ?? isLeft(child)) children.push(this.#replaced.get(child) ?? child)
      for (const node of this.#after.get(child) ?? []) children.push(node)
    }
    parent.children = children as never
  }

  #adopt(fresh: Nodes): Nodes {
    const old = this.#counterpart(fresh)
    if (old) {
      this.#stays.set(old, false)
      return this.#update(fresh, old)
    }
    if (!isBranch(fresh) || fresh.children.length === 0) return this.#take(fresh)
    const children = fresh.children.map((child) => this.#adopt(child))
    return Object.assign(removePositions({...fresh, children: []}), {children})
  }

  #take(fresh: Nodes): Nodes {
    for (const range of this.#from.sourcesOf(fresh)) this.#taken.push(range)
    return removePositions(fresh)
  }

  #update(fresh: Nodes, old: Nodes): Nodes {
    // A definition that comes or goes changes what untouched brackets mean.
    const isRelinked = this.#hasOtherLabels && countReferences(fresh) !== countReferences(old)
    if (this.#from.isSame(fresh, old) && !isRelinked) return old
    if (isRegion(old)) delete old.data?.value
    const data = old.data || fresh.data ? {data: {...old.data, ...fresh.data}} : {}
    if (!isBranch(fresh) || !isBranch(old)) {
      this.#replaced.set(old, Object.assign(this.#take(fresh), data))
      return fresh
    }

    const first = fresh.children.find(({position}) => position)
    const content = first ? startOf(first) : endOf(fresh)
    if (unmarked.has(fresh.type) || fresh.type === 'listItem' || !this.#from.isUntouched(fresh, content)) {
      const {children: _, position: __, ...fields} = removePositions({...fresh, children: []})
      if (!('id' in fields)) Reflect.deleteProperty(old, 'id')
      Object.assign(old, fields)
    }
    if (old.type === 'part' && fresh.type === 'part' && !fresh.data?.marker) delete old.data?.marker
    else Object.assign(old, data)
    this.#merged.add(old)
    this.#merge(fresh, old)
    return old
  }

  #counterpart(fresh: Nodes): Nodes | undefined {
    const free = (this.#byStart.get(this.#from.originOf(fresh)) ?? []).filter(
      (node) => !this.#stays.has(node)
    )
    const found = free.find((node) => node.type === fresh.type)
    if (found || !isBranch(fresh) || !unmarked.has(fresh.type))
      return found ?? free.find((node) => this.#isRetyped(fresh, node))
    for (const child of fresh.children) {
      const parent = this.#parents.get(this.#counterpart(child) ?? child)
      if (parent?.type === fresh.type && !this.#stays.has(parent)) return parent
    }
    return undefined
  }

  /** Whether the node is a child of the ancestor, directly or through wrappers that an earlier plugin added. */
  #isUnder(node: Nodes, ancestor: Parents): boolean {
    const parent = this.#parents.get(node)
    if (parent === ancestor || !parent) return parent === ancestor
    return !parent.position && !this.#stays.has(parent) && this.#isUnder(parent, ancestor)
  }

  /** Whether an earlier plugin gave this untouched node another type. A region and its first block only start alike. */
  #isRetyped(fresh: Nodes, old: Nodes): boolean {
    return this.#from.isSame(fresh, old) && !isRegion(fresh) && !isRegion(old) && old.type !== 'list'
  }

  /** Untouched text for which the tree has no node: an earlier plugin took it out, or put its own there. */
  #wasRemoved(fresh: Nodes): boolean {
    const start = this.#from.originOf(fresh)
    return (
      this.#from.isUntouched(fresh) &&
      !this.#byStart.has(start) &&
      !this.#leaves.overlaps(start, start + endOf(fresh) - startOf(fresh))
    )
  }
}
