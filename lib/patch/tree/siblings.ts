import type {ChildPosition} from '../types/patch.js'

interface Link {
  id: string | undefined
  previous: Link
  next: Link
}

/** The children of one node as a linked list, so that each edit takes constant time however many there are. */
export class Siblings implements Iterable<string> {
  readonly #links = new Map<string, Link>()
  /** The list is a ring, and this link without an id is both of its ends. */
  readonly #edge = {id: undefined} as Link

  constructor(ids: Iterable<string>) {
    this.#edge.previous = this.#edge
    this.#edge.next = this.#edge
    for (const id of ids) this.add(id)
  }

  before(id: string): string | undefined {
    return this.#link(id).previous.id
  }

  after(id: string): string | undefined {
    return this.#link(id).next.id
  }

  add(id: string, position?: ChildPosition): void {
    let previous = position?.atStart ? this.#edge : this.#edge.previous
    if (position?.afterId !== undefined) previous = this.#link(position.afterId)
    if (position?.beforeId !== undefined) previous = this.#link(position.beforeId).previous
    const link = {id, previous, next: previous.next}
    previous.next.previous = link
    previous.next = link
    this.#links.set(id, link)
  }

  remove(id: string): void {
    const {previous, next} = this.#link(id)
    previous.next = next
    next.previous = previous
    this.#links.delete(id)
  }

  *[Symbol.iterator](): Iterator<string> {
    for (let link = this.#edge.next; link.id !== undefined; link = link.next) yield link.id
  }

  #link(id: string): Link {
    return this.#links.get(id) as Link
  }
}
