import {type BlockPage, isInPage, isKey, looseBlock, type PageBlock, textOf} from '../page/block.js'
import {createNamer, fingerprint, ownName} from '../page/identity.js'
import {type Edit, type InsertionPoint, isLost, settle, withoutEdits} from './edit.js'
import {fit} from './fit.js'
import {refreshMerged} from './merges.js'

/** Drops the chosen edits and their partners, so that the page shows the source there. */
export function takeBase(edits: readonly Edit[], chosen: readonly Edit[]): Edit[] {
  return withoutEdits(edits, new Set(chosen.flatMap((edit) => [edit, ...(edit.trouble?.partners ?? [])])))
}

/**
 * Ties each chosen edit to the source as it is now, with the text given for it. `trouble` stays, for marking.
 * Text whose source is gone becomes an insertion; `unplaced` are the edits that have nowhere to go.
 */
export function keepLocal(
  page: BlockPage,
  edits: readonly Edit[],
  chosen: ReadonlyMap<Edit, string>
): {edits: Edit[]; kept: Edit[]; unplaced: Edit[]} {
  const unique = createNamer(edits.flatMap(({id, blocks}) => [id, blocks[0]?.id ?? id]))
  const waiting = new Map(
    edits.flatMap((edit) =>
      edit.trouble && edit.place && !chosen.has(edit) ? [[edit.blocks[0], edit.place] as const] : []
    )
  )
  const lastAt = new Map<PageBlock, PageBlock>()
  const parents = new Map<PageBlock, PageBlock>()
  const kept: Edit[] = []
  const unplaced: Edit[] = []

  const hidden = new Set(edits.flatMap(({action, blocks}) => (action === 'hide' ? blocks : [])))
  /** YAML allows a key once. */
  const hasKey = ({children}: PageBlock, text: string): boolean =>
    children.some(
      (key) =>
        isKey(key) && !hidden.has(key) && ownName(key.kind, textOf(page, key)) === ownName(key.kind, text)
    )

  function keep(edit: Edit, local: string): Edit[] | undefined {
    const {trouble, setting, action} = edit
    const [block] = edit.blocks
    if (trouble?.hasNoPlace || !block) return trouble?.hasNoPlace ? undefined : [edit]
    if (setting)
      return [
        {
          ...edit,
          setting: {
            ...setting,
            was: block.settings?.[setting.name] ?? null,
            value: setting.name === 'align' && local ? local : setting.value
          }
        }
      ]
    if (trouble?.kind === 'stale') {
      const hides = (trouble.addedBlocks ?? []).map(
        (other): Edit => ({
          id: unique(`hide-${other.id}`),
          action: 'hide',
          blocks: [other],
          was: textOf(page, other),
          local: ''
        })
      )
      const was = isInPage(block) ? textOf(page, block) : edit.was
      return [
        {...edit, was, local, ...(action === 'hide' && local && {action: 'replace', whole: false})},
        ...hides
      ]
    }

    // A title without its container would open one that never ends.
    if (block.kind === 'title' && isLost(block)) return undefined
    let place: InsertionPoint | undefined = settle(
      isLost(block) ? block.home : (edit.place as InsertionPoint)
    )
    for (let next = waiting.get(place.anchor); next; next = waiting.get(place.anchor)) place = settle(next)
    const leader = place.anchor && parents.get(place.anchor)
    if (leader) place = {...place, parent: leader}
    // The paragraph of an item that is gone comes back as an item.
    const kind = block.kind === 'p' && place.parent.kind === 'list' ? 'item' : block.kind
    place = fit(page, kind, place)
    if (!place || (isKey(block) && !isInPage(block) && hasKey(place.parent, local))) return undefined
    if (place.anchor === block) return []
    const text = kind === block.kind ? local : `- ${local.replaceAll('\n', '\n  ')}`
    const own =
      action === 'move'
        ? block
        : action === 'insert'
          ? Object.assign(block, {kind})
          : looseBlock(unique(`new-${fingerprint(kind, text)}`), kind, text)
    const above =
      place.side === 'after' || place.side === 'start' ? lastAt.get(place.anchor ?? place.parent) : undefined
    parents.set(own, place.parent)
    lastAt.set(place.anchor ?? place.parent, own)
    if (above) place = {parent: place.parent, side: 'after', anchor: above}
    return [
      {
        ...edit,
        action: action === 'move' ? action : 'insert',
        blocks: [own],
        local: text,
        place,
        near: undefined
      }
    ]
  }

  const merged = new Set([...chosen.keys()].flatMap(({trouble}) => trouble?.partners ?? []))
  const result = edits.flatMap((edit) => {
    if (edit.mergedInto && merged.has(edit)) return refreshMerged(page, edit)
    const local = chosen.get(edit)
    if (local === undefined) return [edit]
    const made = keep(edit, local)
    if (made) kept.push(...made)
    else unplaced.push(edit)
    return made ?? [edit]
  })
  return {edits: result, kept, unplaced}
}
