import {findEdits} from '../../diff/find-edits.js'
import {isFrame} from '../../diff/structure.js'
import type {Edit} from '../../edits/edit.js'
import {type BlockPage, isKey, type PageBlock} from '../../page/block.js'
import {formulasOf, parseAlone} from '../../page/meaning.js'
import {parsePage} from '../../page/read-page.js'
import {arrange} from '../../text/arrange.js'
import {render} from '../../text/render.js'
import {type Binding, bindPo, type PoOverlay} from '../bind.js'
import {folded, sayingOf} from './read-run.js'

/** The copy with all that the catalog and the source say now. Blocks that say the same already keep every byte. */
export function updateCopy(
  page: BlockPage,
  overlay: PoOverlay,
  copy: BlockPage | undefined
): {copy: BlockPage; binding: Binding} {
  const binding = bindPo(page, {...overlay, keepsStale: true})
  const edits = binding.edits.filter(({trouble}) => !trouble)
  const {text} = render(page, arrange(page, edits).root)
  if (copy?.source === text) return {copy, binding}
  const wanted = parsePage(text, page.syntax)
  if (!copy) return {copy: wanted, binding}
  const changes = findEdits(copy, wanted).filter((edit) => !isRespelling(copy, edit))
  if (changes.length === 0) return {copy, binding}
  return {copy: parsePage(render(copy, arrange(copy, changes).root).text, page.syntax), binding}
}

function isRespelling(page: BlockPage, {action, blocks, was, local}: Edit): boolean {
  const {kind} = blocks[0] as PageBlock
  if (action !== 'replace' || blocks.length > 1 || folded(was) !== folded(local)) return false
  if (isFrame(blocks[0] as PageBlock)) return true
  if (isKey({kind})) return was.replace(/[ \t]+$/gm, '') === local.replace(/[ \t]+$/gm, '')
  try {
    const saying = (text: string): string =>
      sayingOf(parseAlone(page, kind, text)) + formulasOf(page, kind, text)
    return /^(?:p|h\d|row)$/.test(kind) && saying(was) === saying(local)
  } catch {
    return false
  }
}
