import type {Root, RootContent} from 'mdast'
import {standsForRegion} from './component.js'
import type {Container} from './walk.js'
import {isContainer} from './walk.js'

type Slot = {parent: Container; run: number}

/**
 * Shows a page without its regions to code that looks only at the top level, and then carries its changes back.
 *
 * Each block in the view remembers its parent and its run, which is a stretch of blocks with no region boundary in
 * it. A new block joins the run of the block above it. A removed block is gone only if it was in that same run, or
 * if nothing was put in its place: a replacement that runs on into the next region ends at the boundary.
 */
export class FlatView {
  readonly root: Root
  readonly #tree: Root
  readonly #slots = new Map<RootContent, Slot>()

  constructor(tree: Root) {
    let run = 0
    const enter = (parent: Container): void => {
      for (const node of parent.children) {
        if (standsForRegion(node) && isContainer(node) && node.children.length > 0) {
          run++
          enter(node)
          run++
        } else this.#slots.set(node, {parent, run: standsForRegion(node) ? ++run : run})
      }
    }
    enter(tree)
    this.#tree = tree
    this.root = {...tree, children: [...this.#slots.keys()]}
  }

  /** Makes the page what `children` says, which are the blocks of the view after it was changed. */
  apply(children: readonly RootContent[]): void {
    // What stands in the place of each block that is left: the block, and the new ones after it.
    const replacements = new Map<RootContent, RootContent[]>()
    const leading: RootContent[] = []
    let current = leading
    for (const node of children) {
      if (this.#slots.has(node)) {
        current = []
        replacements.set(node, current)
      }
      current.push(node)
    }

    let grownRun = leading.length > 0 ? 0 : undefined
    for (const [node, {run}] of this.#slots) {
      const kept = replacements.get(node)
      if (kept) grownRun = kept.length > 1 ? run : undefined
      else if (grownRun === undefined || grownRun === run) replacements.set(node, [])
    }
    for (const parent of new Set([...this.#slots.values()].map((slot) => slot.parent)))
      parent.children = parent.children.flatMap(
        (node: RootContent) => replacements.get(node) ?? node
      ) as never
    this.#tree.children.unshift(...leading)
  }
}
