import type {Nodes, Parents, Root, RootContent} from 'mdast'
import {isRegion} from '../../regions/nodes.js'
import {groupBy} from '../group.js'
import {endOf, startOf} from '../page/read-page.js'
import type {Piece} from '../text/output.js'
import {lastAtMost, originOf, pieceAt} from '../text/pieces.js'

const holdsText = new Set(['paragraph', 'heading', 'tableRow', 'leafDirective'])
/** They have no marker of their own, so they are found by their content. */
const unmarked = new Set(['list', 'table', 'part'])

const isBranch = (node: Nodes): node is Parents => 'children' in node && !holdsText.has(node.type)

/**
 * Makes `tree` say what `result` does, which was parsed from the overlaid text. Untouched nodes stay the tree's own,
 * with their positions and all that earlier plugins did to them. Gives the node that took each replaced one's place.
 */
export function graft(tree: Root, result: Root, pieces: readonly Piece[]): Map<Nodes, Nodes> {
  markStale(result, pieces)
  const grafter = new Grafter(tree, pieces)
  if (grafter.hasPositions) grafter.run(result, tree)
  else tree.children = result.children.map(forget)
  return grafter.replaced
}

class Grafter {
  readonly replaced = new Map<Nodes, Nodes>()
  readonly #pieces: readonly Piece[]
  readonly #copies: Piece[]
  readonly #parents = new Map<Nodes, Parents>()
  readonly #byStart: Map<number, Nodes[]>
  /** Nodes of the tree that the result has, and whether they stay where they are. */
  readonly #stays = new Map<Nodes, boolean>()
  readonly #merged = new Set<Parents>()
  /** New nodes by the node that they follow, or under `#first` by their parent. */
  readonly #after = new Map<Nodes, Nodes[]>()
  readonly #first = new Map<Nodes, Nodes[]>()

  constructor(tree: Root, pieces: readonly Piece[]) {
    this.#pieces = pieces
    this.#copies = pieces.filter(({copied}) => copied).sort((left, right) => left.from - right.from)
    const index = (parent: Parents): void => {
      for (const child of parent.children) {
        this.#parents.set(child, parent)
        if (isBranch(child)) index(child)
      }
    }
    index(tree)
    this.#byStart = groupBy(this.#parents.keys(), (node) => node.position?.start.offset)
  }

  get hasPositions(): boolean {
    return this.#byStart.size > 0
  }

  run(result: Root, tree: Root): void {
    this.#merge(result, tree)
    for (const node of [tree, ...this.#merged]) this.#rewrite(node)
  }

  #merge(fresh: Parents, own: Parents): void {
    let cursor: Nodes | undefined
    for (const child of fresh.children) {
      const old = this.#counterpart(child)
      if (old && this.#isUnder(old, own) && (!cursor || startOf(old) >= startOf(cursor))) {
        this.#stays.set(old, true)
        const node = this.#update(child, old)
        if (node !== old) this.replaced.set(old, node)
        cursor = old
      } else if (old || !(child.type === 'yaml' || this.#wasRemoved(child))) {
        const list = cursor ? this.#after : this.#first
        const nodes = list.get(cursor ?? own) ?? []
        list.set(cursor ?? own, nodes)
        nodes.push(this.#adopt(child))
      }
    }
  }

  /** Applies what `#merge` decided. */
  #rewrite(parent: Parents): void {
    const children = [...(this.#first.get(parent) ?? [])]
    for (const child of parent.children) {
      const stays = this.#stays.get(child)
      const isForeign = stays === undefined
      const wasEmpty = isBranch(child) && child.children.length === 0
      if (isBranch(child) && isForeign) this.#rewrite(child)
      // An earlier plugin's node stays, unless it stands for text that is gone.
      const isLeft =
        isBranch(child) && !wasEmpty ? child.children.length > 0 : !child.position || this.#isCopied(child)
      if (stays || (isForeign && isLeft)) children.push(this.replaced.get(child) ?? child)
      for (const node of this.#after.get(child) ?? []) children.push(node)
    }
    parent.children = children as never
  }

  #adopt(fresh: Nodes): Nodes {
    const old = this.#counterpart(fresh)
    if (!old) {
      if (!isBranch(fresh)) return forget(fresh)
      const children = fresh.children.map((child) => this.#adopt(child))
      return Object.assign(forget({...fresh, children: []}), {children})
    }
    this.#stays.set(old, false)
    const node = this.#update(fresh, old)
    if (node !== old) this.replaced.set(old, node)
    return node
  }

  #update(fresh: Nodes, old: Nodes): Nodes {
    if (this.#isSame(fresh, old)) return old
    const data = old.data || fresh.data ? {data: {...old.data, ...fresh.data}} : {}
    if (!isBranch(fresh) || !isBranch(old)) return Object.assign(forget(fresh), data)

    const content = fresh.children[0] ? startOf(fresh.children[0]) : endOf(fresh)
    if (
      unmarked.has(fresh.type) ||
      fresh.type === 'listItem' ||
      !this.#isUntouched(startOf(fresh), content)
    ) {
      const {children: _, ...fields} = forget({...fresh, children: []})
      if (!('id' in fields)) Reflect.deleteProperty(old, 'id')
      Object.assign(old, fields)
    }
    this.#merged.add(Object.assign(old, data))
    this.#merge(fresh, old)
    return old
  }

  #counterpart(fresh: Nodes): Nodes | undefined {
    const free = (this.#byStart.get(originOf(this.#pieces, startOf(fresh))) ?? []).filter(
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

  /** Directly, or through wrappers that an earlier plugin added. */
  #isUnder(node: Nodes, ancestor: Parents): boolean {
    const parent = this.#parents.get(node)
    return (
      parent === ancestor ||
      (parent !== undefined &&
        !parent.position &&
        !this.#stays.has(parent) &&
        this.#isUnder(parent, ancestor))
    )
  }

  #isUntouched(start: number, end: number): boolean {
    const piece = pieceAt(this.#pieces, start)
    return piece?.copied === true && end <= piece.end
  }

  #isSame(fresh: Nodes, old: Nodes): boolean {
    const [start, end] = [startOf(fresh), endOf(fresh)]
    return (
      this.#isUntouched(start, end) &&
      originOf(this.#pieces, start) === startOf(old) &&
      end - start === endOf(old) - startOf(old)
    )
  }

  /** By an earlier plugin. A region around a block, or a first block in a region, is something else. */
  #isRetyped(fresh: Nodes, old: Nodes): boolean {
    return this.#isSame(fresh, old) && !isRegion(fresh) && !isRegion(old) && old.type !== 'list'
  }

  #isCopied(old: Nodes): boolean {
    const piece = this.#copies[lastAtMost(this.#copies, startOf(old), ({from}) => from)]
    return piece !== undefined && endOf(old) <= piece.from + piece.end - piece.start
  }

  /** Untouched text for which the tree has no node: an earlier plugin took it out, or put its own there. */
  #wasRemoved(fresh: Nodes): boolean {
    const hasOwn = (node: Nodes): boolean =>
      this.#counterpart(node) !== undefined || (isBranch(node) && node.children.some(hasOwn))
    return (
      this.#isUntouched(startOf(fresh), endOf(fresh)) &&
      !hasOwn(fresh) &&
      !this.#byStart.has(originOf(this.#pieces, startOf(fresh)))
    )
  }
}

/** A position in the overlaid text would point at something else in the file. */
function forget<Node extends Nodes>(node: Node): Node {
  const pending: object[] = [node]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const {children, attributes} = next as {children?: RootContent[]; attributes?: unknown}
    Reflect.deleteProperty(next, 'position')
    for (const child of children ?? []) pending.push(child)
    if (Array.isArray(attributes)) pending.push(...attributes)
  }
  return node
}

function markStale(parent: Parents, pieces: readonly Piece[]): void {
  if (parent.type === 'root' && !pieces.some(({stale}) => stale)) return
  for (const child of parent.children) {
    const piece = pieceAt(pieces, startOf(child))
    if (piece?.stale && endOf(child) <= piece.end) {
      // A tight list has no `<p>`.
      for (const node of parent.type === 'listItem' ? [child, parent] : [child]) {
        node.data = {...node.data, hProperties: {...node.data?.hProperties, dataStale: ''}}
      }
    } else if (isBranch(child)) markStale(child, pieces)
  }
}
