import type {Nodes, Root, RootContent} from 'mdast'
import type {VFile} from 'vfile'
import type {Problem} from '../messages/problem.js'
import {error} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {standsForRegion} from '../tree/component.js'
import {readHeading} from '../tree/headings.js'
import {containers} from '../tree/walk.js'

/**
 * Notices the regions that a table of contents has deleted. remark-toc replaces all between its heading and the next
 * heading at the top level, and it does not see the headings inside regions, so it can take whole sections with it.
 * Other plugins may remove regions on purpose, so only a region that gave way to a new list under a heading counts.
 */
export class TocGuard {
  readonly #before = new WeakMap<VFile, {tree: Root; children: RootContent[]}>()

  remember(file: VFile, tree: Root): void {
    if (tree.children.some(standsForRegion)) this.#before.set(file, {tree, children: [...tree.children]})
    else this.#before.delete(file)
  }

  /** Compares the tree with what it was when it was last remembered. */
  check(file: VFile): Problem[] {
    const {tree, children = []} = this.#before.get(file) ?? {}
    this.#before.delete(file)
    if (!tree || children.every((node, index) => node === tree.children[index])) return []

    const followers = new Map<Nodes, RootContent | undefined>()
    for (const parent of containers(tree))
      for (const [index, node] of parent.children.entries()) followers.set(node, parent.children[index + 1])
    const old = new Set(children)
    const problems: Problem[] = []
    let above: RootContent | undefined
    for (const node of children) {
      if (followers.has(node)) above = node
      else if (standsForRegion(node) && above?.type === 'heading') {
        const list = followers.get(above)
        if (list?.type !== 'list' || old.has(list)) continue
        const reason = `Unexpected loss of a region, which a table of contents has replaced under ${quote(readHeading(above).title)}, expected \`acrossRegions(remarkToc)\` in place of \`remarkToc\`, or a heading above the region`
        problems.push(error('region-replaced', reason, node.position ?? above.position))
      }
    }
    return problems
  }
}
