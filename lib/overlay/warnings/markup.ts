import type {Nodes} from 'mdast'
import {visit} from 'unist-util-visit'
import {quote} from '../../messages/wording.js'
import type {Edit} from '../edits/edit.js'
import {changeOfBalance} from '../page/balance.js'
import {type BlockPage, isHeading, isInPage, isKey, type PageBlock, textOf} from '../page/block.js'
import {findLiterals, wordsAround} from '../page/literals.js'
import {countCells} from '../page/row.js'
import {tryToParse} from './parts.js'
import type {EditWarning} from './warning.js'

const notMarkup = new Set(['code', 'math', 'raw', 'esm', 'expr', 'comment', 'data'])
const isMarkup = (block: PageBlock | undefined): block is PageBlock =>
  block !== undefined && !notMarkup.has(block.kind) && !isKey(block)

/** One edit may open what another closes, so the page is judged as a whole. */
export function findUnclosed(page: BlockPage, edits: readonly Edit[]): EditWarning[] {
  const total = new Map<string, number>()
  const changes = edits.map((edit) => {
    const isReplacing = edit.action === 'replace' || edit.action === 'hide'
    const replaced = edit.blocks.filter((block) => isReplacing && isInPage(block) && isMarkup(block))
    const open = changeOfBalance(
      replaced.map((block) => textOf(page, block as PageBlock)),
      isMarkup(edit.added ?? edit.blocks[0]) ? [edit.local] : []
    )
    for (const [name, count] of open) total.set(name, (total.get(name) ?? 0) + count)
    return {edit, open}
  })
  return [...total].flatMap(([name, count]): EditWarning[] => {
    const {edit} = changes.find(({open}) => (open.get(name) ?? 0) * count > 0) ?? {}
    const what = edit?.local ? `edit ${quote(edit.local)}` : 'removal'
    const reason =
      count > 0
        ? `Unexpected ${what} that leaves \`${name}\` open, expected it to be closed as in the source`
        : `Unexpected ${what} that closes more \`${name}\` than are open, expected as many as in the source`
    return edit ? [{ruleId: 'overlay-unclosed', reason, edit}] : []
  })
}

const punctuation = /[\p{P}\p{S}]/u
const isSpace = (character = ' '): boolean => /\s/.test(character)

/** Whether the delimiters plainly open and close in turn, by CommonMark's rules. It spares most texts a parse. */
function pairsPlainly(text: string): boolean {
  const words = wordsAround(text, findLiterals(text), () => '``').replace(/\\./g, '..')
  let open = ''
  for (const {0: run, index} of words.matchAll(/\*+|_+/g)) {
    const [before = ' ', after = ' '] = [words[index - 1], words[index + run.length]]
    const isBoundary = (character: string): boolean => isSpace(character) || punctuation.test(character)
    if (run.startsWith('_') && /[a-z\d]/i.test(before) && /[a-z\d]/i.test(after)) continue
    const [inner, outer] = open ? [before, after] : [after, before]
    const needsBoundary = run.startsWith('_') || punctuation.test(inner)
    if (isSpace(inner) || (needsBoundary && !isBoundary(outer)) || (open && open !== run)) return false
    open = open ? '' : run
  }
  return !open
}

/** The delimiters that show as themselves, but for escaped ones, those inside a word and those between spaces. */
function countLiteralDelimiters(page: BlockPage, kind: string, text: string): number {
  let count = 0
  for (const root of tryToParse(page, kind, text.replace(/\\[*_]/g, '.'))) {
    visit(root, (node: Nodes) => {
      if (node.type !== 'text') return
      count += node.value.replace(/ \* |[a-z\d]_+(?=[a-z\d])/gi, '').match(/[*_]/g)?.length ?? 0
    })
  }
  return count
}

export function findLiteralEmphasis(page: BlockPage, edits: readonly Edit[]): EditWarning[] {
  return edits.flatMap((edit): EditWarning[] => {
    const {kind} = edit.added ?? edit.blocks[0] ?? {kind: ''}
    const isProse = ['p', 'row', 'text', 'item', 'list', 'quote', 'box'].includes(kind) || isHeading({kind})
    if (!isProse || !/[*_]/.test(edit.local) || pairsPlainly(edit.local)) return []
    const count = countLiteralDelimiters(page, kind, edit.local)
    if (count < 2 || count < countLiteralDelimiters(page, kind, edit.was) + 2) return []
    const reason = `Unexpected edit ${quote(edit.local)} whose emphasis shows as \`*\` or \`_\`, expected no space inside the marks, and a space outside them where they touch punctuation, or \`<strong>\` or \`<em>\``
    return [{ruleId: 'overlay-literal-emphasis', reason, edit}]
  })
}

/** Markdown drops the cells that a row has beyond those of its header. */
export function findExtraCells(page: BlockPage, edits: readonly Edit[]): EditWarning[] {
  const rows = edits.filter(({blocks, local}) => blocks[0]?.kind === 'row' && local)
  const texts = new Map(rows.map(({blocks, local}) => [blocks[0], local]))
  return rows.flatMap((edit): EditWarning[] => {
    const header = (edit.place?.parent ?? edit.blocks[0]?.parent)?.children[0]
    const most = header ? countCells(texts.get(header) ?? textOf(page, header)) : Infinity
    const count = countCells(edit.local)
    if (count <= Math.max(most, countCells(edit.was)) || edit.place?.side === 'start') return []
    const reason = `Unexpected edit ${quote(edit.local)} with ${count} cells in a table of ${most}, expected \`\\|\` for a bar inside a cell`
    return [{ruleId: 'overlay-extra-cell', reason, edit}]
  })
}
