import {type Edit, withoutEdits} from '../edits/edit.js'
import type {Block, Page} from '../page/block.js'
import {createNamer} from '../page/identity.js'
import {meaningOfText} from '../page/meaning.js'

/** What an earlier overlay makes of each block, by which a copy's blocks pair as they did before. */
export function expectedTexts(earlier: readonly Edit[]): Map<Block, string> {
  return new Map(
    earlier.flatMap(({action, blocks: [block], local}) =>
      action === 'replace' && block?.parent ? [[block, local] as const] : []
    )
  )
}

/**
 * Adds an earlier overlay's unresolved edits to a fresh diff. One is resolved only if the copy has a new edit of
 * its block: a copy that shows the new source, or still the old text, has decided nothing.
 */
export function carryUnresolved(page: Page, fresh: readonly Edit[], earlier: readonly Edit[]): Edit[] {
  const unresolved = earlier.filter(({trouble}) => trouble)
  if (unresolved.length === 0) return [...fresh]
  const meaning = ({blocks: [block], local}: Edit): string => meaningOfText(page, block?.kind ?? 'p', local)
  const slot = ({blocks: [block], action, setting}: Edit): string =>
    `${block?.id} ${setting?.name ?? (action === 'move' ? action : '')}`
  const bySlot = new Map(fresh.map((edit) => [slot(edit), edit]))
  const current = new Set(earlier.filter(({trouble}) => !trouble).map(({local}) => local))
  const novel = fresh.filter(({local}) => local && !current.has(local))
  const byMeaning = new Map(novel.map((edit) => [meaning(edit), edit]))

  const dropped = new Set<Edit>()
  const carried: Edit[] = []
  for (const edit of unresolved) {
    const rival = edit.action === 'insert' ? undefined : bySlot.get(slot(edit))
    const repeats =
      rival?.action === 'replace' && edit.action === 'replace' && meaning(rival) === meaning(edit)
    if (rival && !repeats) continue
    const echo = rival ?? (edit.local ? byMeaning.get(meaning(edit)) : undefined)
    if (echo) dropped.add(echo)
    carried.push(edit, ...(edit.trouble?.partners ?? []).filter((partner) => !bySlot.has(slot(partner))))
  }

  const unique = createNamer(carried.map(({id}) => id))
  const kept = withoutEdits(fresh, dropped).map((edit) => {
    const id = unique(edit.id)
    if (edit.action === 'insert') Object.assign(edit.blocks[0] as Block, {id})
    return {...edit, id}
  })
  return [...kept, ...new Set(carried)]
}
