import {isFrame} from '../../diff/structure.js'
import type {Edit} from '../../edits/edit.js'
import {type BlockPage, type PageBlock, textOf} from '../../page/block.js'
import {tryToParsePage} from '../../page/read-page.js'
import {textWith} from './convert.js'

/**
 * A page without some leaves, without the containers that they leave empty, and with other `texts` for some more.
 * Gives nothing if that does not parse.
 */
export function rewritePage(
  page: BlockPage,
  removed: ReadonlySet<PageBlock>,
  texts: ReadonlyMap<PageBlock, string> = new Map()
): BlockPage | undefined {
  const removedIn = (parent: PageBlock): PageBlock[] =>
    parent.children.flatMap((block) => {
      if (removed.has(block)) return block
      const inner = removedIn(block)
      const isEmptied =
        inner.length > 0 && block.children.every((child) => isFrame(child) || inner.includes(child))
      return isEmptied ? block : inner
    })
  const edit = (action: Edit['action'], block: PageBlock, local: string): Edit => ({
    id: block.id,
    action,
    blocks: [block],
    was: textOf(page, block),
    local
  })
  const edits = [
    ...removedIn(page.root).map((block) => edit('hide', block, '')),
    ...Array.from(texts, ([block, text]) => edit('replace', block, text))
  ]
  return edits.length === 0 ? page : tryToParsePage(textWith(page, edits), page.syntax)
}
