import type {Root, RootContent} from 'mdast'
import type {Block} from '../../tree/nodes.js'
import {span} from '../../tree/positions.js'
import {isContent, isPreamble, regionsIn} from '../../tree/walk.js'

/** Puts each run of content outside comment blocks in a block of its own: `orphan-1`, `orphan-2` and so on. */
export function wrapOrphans(tree: Root, needsBlock: (node: RootContent) => boolean = isContent): void {
  const taken = new Set(regionsIn(tree).map((region) => region.id))
  let count = 0

  function wrap(run: RootContent[]): RootContent[] {
    if (!run.some(needsBlock)) return run
    let id: string
    do id = `orphan-${++count}`
    while (taken.has(id))
    const children = run as Block['children']
    return [
      {
        type: 'block',
        name: 'custom-block',
        id,
        attributes: {},
        data: {implicit: true},
        children,
        ...span(run)
      }
    ]
  }

  function visit(parent: {children: RootContent[]}): void {
    const pieces: RootContent[][] = []
    let run: RootContent[] = []
    for (const node of parent.children) {
      // Sections and parts are the page's layout, so their orphans are wrapped where they are.
      const isLayout = node.type === 'section' || node.type === 'part'
      if (isLayout || isPreamble(node) || node.type === 'block' || node.type === 'rawBlock') {
        pieces.push(wrap(run), [node])
        run = []
        if (isLayout) visit(node)
      } else run.push(node)
    }
    parent.children = [...pieces, wrap(run)].flat()
  }

  visit(tree)
}
