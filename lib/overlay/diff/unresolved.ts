import {groupBy} from '../../values/group.js'
import {type Edit, isLost, settle, withoutEdits} from '../edits/edit.js'
import {type BlockPage, isInPage, isInside, type PageBlock} from '../page/block.js'
import {createNamer} from '../page/identity.js'
import {meaningOfText} from '../page/meaning.js'

/** What an earlier overlay makes of each block, by which a copy's blocks pair as they did before. */
export function expectedTexts(page: BlockPage, earlier: readonly Edit[]): Map<PageBlock, string> {
  // The earlier overlay may be of another version, and so be bound to another reading of the page.
  const byRange = new Map(
    earlier.length > 0 ? page.leaves.map((leaf) => [`${leaf.start} ${leaf.end}`, leaf]) : []
  )
  return new Map(
    earlier.flatMap(({action, blocks: [old], local}) => {
      const block = action === 'replace' && old?.parent && byRange.get(`${old.start} ${old.end}`)
      return block ? [[block, local] as const] : []
    })
  )
}

/** Names the block and the part of it that an edit changes. Two edits with one name compete. */
export const slotOf = ({blocks: [block], action, setting}: Edit): string =>
  `${block?.id} ${setting?.name ?? (action === 'move' || action === 'insert' ? action : '')}`

/** The text without white space and `>`, which is the same in a quote or a list, however it is wrapped. */
const bare = (text: string): string => text.replace(/[\s>]/g, '')

/**
 * Adds an earlier overlay's unresolved edits to a fresh diff. One is resolved only if the copy has a new edit of
 * its block: a copy that shows the new source, or still the old edit, has decided nothing. Pairing is a guess, so
 * in doubt the unresolved edit stays beside the fresh one.
 */
export function keepUnresolved(page: BlockPage, fresh: readonly Edit[], earlier: readonly Edit[]): Edit[] {
  const unresolved = earlier.filter(({trouble}) => trouble)
  if (unresolved.length === 0) return [...fresh]
  const meaning = ({blocks: [block], local}: Edit): string => meaningOfText(page, block?.kind ?? 'p', local)
  const bySlot = new Map(fresh.map((edit) => [slotOf(edit), edit]))
  const unresolvedAt = groupBy(unresolved, slotOf)
  const novel = novelTexts(fresh, earlier)
  const byMeaning = new Map([...novel].map((edit) => [meaning(edit), edit]))
  const waiting = new Set(unresolved.filter(({local}) => local).map(meaning))
  const moved = fresh.flatMap(({action, blocks}) => (action === 'move' ? blocks : []))
  const containers = [...novel]
    .filter(({blocks: [block]}) => /^(?:root|quote|list|item|table|note|jsx|box)$/.test(block?.kind ?? ''))
    .map((edit) => [edit, bare(edit.local)] as const)

  function repeats(edit: Edit, rival: Edit): boolean {
    if (rival.action !== edit.action) return false
    if (edit.place) return settle(edit.place).anchor === rival.place?.anchor
    return edit.setting ? edit.setting.value === rival.setting?.value : meaning(rival) === meaning(edit)
  }

  function decides(edit: Edit, rival: Edit): boolean {
    if (unresolvedAt.get(slotOf(rival))?.some((other) => repeats(other, rival))) return false
    if (rival.setting) return true
    if (rival.place || (rival.local && (!novel.has(rival) || waiting.has(meaning(rival))))) return false
    if (moved.some((block) => isInside(block, rival.blocks[0] as PageBlock))) return false
    // The copy may have only put the new source or the old edit somewhere else, such as in a quote.
    const undecided = [rival.was, edit.local].map(bare).filter(Boolean)
    return !containers.some(
      ([other, text]) => other !== rival && undecided.some((part) => text.includes(part))
    )
  }

  const order = new Map(earlier.map((edit, index) => [edit, index]))
  const dropped = new Set<Edit>()
  const staying: Edit[] = []
  for (const edit of unresolved) {
    const rival = edit.action === 'insert' ? undefined : bySlot.get(slotOf(edit))
    const echo = rival && repeats(edit, rival) ? rival : edit.local ? byMeaning.get(meaning(edit)) : undefined
    if (rival && !echo && decides(edit, rival)) continue
    if (echo) dropped.add(echo)
    const {addedBlocks = [], partners = []} = edit.trouble ?? {}
    // A copy without a removed section also lacks what the source has added to it.
    for (const block of echo ? addedBlocks : []) {
      const hide = bySlot.get(slotOf({...edit, blocks: [block]}))
      if (hide?.action === 'hide') dropped.add(hide)
    }
    // A merged paragraph is what keeps the conflict, so its old guard stays whatever the copy has.
    for (const partner of partners) {
      const hide = partner.mergedInto ? bySlot.get(slotOf(partner)) : undefined
      if (hide?.action === 'hide') dropped.add(hide)
    }
    const group = [edit, ...partners.filter((partner) => partner.mergedInto || !bySlot.has(slotOf(partner)))]
    staying.push(...group.sort((left, right) => (order.get(left) ?? 0) - (order.get(right) ?? 0)))
  }

  const unique = createNamer(staying.map(({id}) => id))
  const left = withoutEdits(fresh, dropped)
  const ids = new Map(left.map(({id}) => [id, unique(id)]))
  const kept = left.map((edit) => {
    const id = ids.get(edit.id) ?? edit.id
    if (edit.action === 'insert') Object.assign(edit.blocks[0] as PageBlock, {id})
    return {...edit, id, mergedInto: ids.get(edit.mergedInto ?? '')}
  })
  return inPageOrder(kept, [...new Set(staying)])
}

/** Puts each unresolved edit among the fresh ones where its block stands, so that a file changes only where its page does. */
export function inPageOrder(fresh: Edit[], unresolved: Edit[]): Edit[] {
  /** An addition stands where its anchor does, which may be an earlier addition. */
  const added = new Map<string | undefined, number>()
  const offsetOf = ({blocks: [block], place}: Edit): number => {
    const home = place ?? (isLost(block) ? block.home : undefined)
    if (!home) return block?.start ?? Infinity
    const {parent, side, anchor} = settle(home)
    const beside = anchor ?? parent
    const edge = side === 'after' || side === 'end' ? beside.end : beside.start
    const offset = added.get(anchor?.id) ?? (isInPage(beside) ? edge : Infinity)
    if (place) added.set(block?.id, offset)
    return offset
  }
  let reached = 0
  const placed = fresh.map((edit) => {
    reached = Math.max(reached, offsetOf(edit))
    if (edit.place) added.set(edit.blocks[0]?.id, reached)
    return {edit, offset: reached}
  })
  return [...placed, ...unresolved.map((edit) => ({edit, offset: offsetOf(edit)}))]
    .sort((left, right) => (left.offset === right.offset ? 0 : left.offset - right.offset))
    .map(({edit}) => edit)
}

/** The fresh edits whose text the earlier overlay did not put in the copy, or not as often. */
function novelTexts(fresh: readonly Edit[], earlier: readonly Edit[]): Set<Edit> {
  const current = groupBy(earlier, ({trouble, local}) => (trouble ? undefined : local))
  return new Set(
    [...groupBy(fresh, ({local}) => local || undefined)].flatMap(([text, edits]) => {
      const known = current.get(text) ?? []
      const slots = new Set(known.map(slotOf))
      return edits.length > known.length ? edits.filter((edit) => !slots.has(slotOf(edit))) : []
    })
  )
}
