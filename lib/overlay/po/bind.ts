import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {groupBy} from '../../values/group.js'
import {carryChange} from '../carry/change.js'
import type {Edit, InsertionPoint, LostBlock} from '../edits/edit.js'
import {type BlockPage, isHeading, looseBlock, type PageBlock, textOf} from '../page/block.js'
import {createNamer, fingerprint} from '../page/identity.js'
import {composeBlock, editsFor, layoutEdits, type Translation} from './compose.js'
import {type Fault, type FaultOptions, faultIn, unbalancedBlocks} from './faults.js'
import {type Catalog, type Entry, hideMark, isFilled, isMark, keyOf, notesOf} from './file/catalog.js'
import type {Match} from './judge.js'
import {type Matching, matchEntries} from './match.js'
import {isCovered, kindOfEntry, proseTest, type Unit, unitsOf} from './units/units.js'

/** A PO file as an overlay. */
export interface PoOverlay extends FaultOptions {
  catalog: Catalog
  /** A text that this accepts is used unchecked. */
  isKnown?: ((text: string) => boolean) | undefined
  /** Stale text is used as if it were current. */
  keepsStale?: boolean | undefined
}

/** What a PO file does to a page. */
export interface Binding {
  edits: Edit[]
  /** The entries that take effect. */
  current: Match[]
  /** The entries that are not used, because they would break the page or gain power. */
  refused: (Match & Fault)[]
  /** The prose that has no translation. */
  todo: Unit[]
  /** The entries behind each conflict, by its id. */
  troubled: Map<string, Entry[]>
  /** Every entry has a unit with just its source. */
  isExact: boolean
}

export const translationOf = ({text, entry}: Match): Translation => ({text, layout: notesOf(entry, 'layout')})

const translationsOf = (matches: readonly Match[]): Map<Unit, Translation> =>
  new Map(matches.map((match) => [match.unit, translationOf(match)]))

/** Turns entries into the edits that every overlay gives. */
export function bindPo(page: BlockPage, overlay: PoOverlay): Binding {
  const matching = matchEntries(page, overlay.catalog)
  const filled = [...matching.matches.values()].filter(({text}) => text)
  if (overlay.keepsStale) for (const match of filled) match.isStale = false
  const wholes = new Set(filled.flatMap(({unit}) => (unit.slot ? [] : unit.block)))
  const byBlock = groupBy(filled, ({unit}) => (isCovered(unit, wholes) ? undefined : unit.block))
  const isExact =
    matching.unmatched.every(({obsolete}) => obsolete) &&
    [...matching.matches.values()].every(({entry, unit}) => keyOf(entry) === keyOf(unit))
  const binding: Binding = {edits: [], current: [], refused: [], todo: [], troubled: new Map(), isExact}

  const check = (block: PageBlock, text: string, matches: readonly Match[]): Fault | undefined => {
    const unknown = matches.filter((match) => !overlay.isKnown?.(match.text))
    const source = textOf(page, block)
    const added = unknown.map((match) => match.text).join('\n')
    return added ? faultIn(page, {kind: block.kind, source}, text, added, overlay) : undefined
  }
  const texts = new Map<PageBlock, string>()
  const currentIn = (block: PageBlock): Match[] => (byBlock.get(block) ?? []).filter(({isStale}) => !isStale)
  const refuse = (block: PageBlock, fault: Fault): void => {
    const all = currentIn(block)
    const isGuilty = (match: Match): unknown =>
      check(block, composeBlock(page, block, translationsOf([match])) as string, [match])
    const guilty = all.length > 1 ? all.filter(isGuilty) : []
    for (const match of guilty.length > 0 ? guilty : all) binding.refused.push({...match, ...fault})
    texts.delete(block)
  }
  for (const block of byBlock.keys()) {
    const text = composeBlock(page, block, translationsOf(currentIn(block)))
    if (text === undefined) continue
    const fault = check(block, text, currentIn(block))
    if (fault) refuse(block, fault)
    else texts.set(block, text)
  }
  for (const [block, fault] of unbalancedBlocks(page, texts))
    if (!currentIn(block).every(({text}) => overlay.isKnown?.(text))) refuse(block, fault)

  binding.current = [...texts.keys()].flatMap(currentIn)
  const edits = editsFor(page, texts)
  const stale = [...byBlock].flatMap(([block, matches]) => {
    if (!matches.some(({isStale}) => isStale)) return []
    const entries = matches.flatMap(({entry, isStale}) => (isStale ? entry : []))
    binding.troubled.set(block.id, entries)
    return staleEdit(page, block, matches, (text) => check(block, text, matches) === undefined)
  })
  for (const edit of edits) {
    // A row with one stale cell has two edits, and its conflict takes the block's id.
    if (binding.troubled.has(edit.id)) edit.id = `current-${edit.id}`
    const allow = currentIn(edit.blocks[0] as PageBlock).flatMap(({entry}) => notesOf(entry, 'allow'))
    if (allow.length > 0) edit.allow = allow.join(' ').split(/[\s,]+/)
  }
  const troubled = [...stale, ...orphanEdits(page, overlay, matching, binding.troubled)]
  binding.edits = [...edits, ...layoutEdits(translationsOf(binding.current)), ...inPageOrder(troubled)]

  const isProse = proseTest(overlay.catalog)
  binding.todo = unitsOf(page).all.filter(
    (unit) => isProse(unit) && !matching.matches.get(unit)?.text && !isCovered(unit, wholes)
  )
  return binding
}

/** The message for an entry that is not used. `name` is the path of its file, or empty. */
export function refusalProblem({entry, reason, needsTrust}: Match & Fault, name: string): Problem {
  const start = `Cannot use the translation of ${quote(entry.source)}${name && ` in \`${name}\``}, so the source is shown. ${reason}`
  return needsTrust
    ? warning('overlay-untrusted', `${start}; the option \`trusted\` allows that`)
    : warning('overlay-broken-entry', start)
}

function inPageOrder(edits: Edit[]): Edit[] {
  const offsetOf = ({blocks: [block]}: Edit): number =>
    block && 'home' in block ? ((block as LostBlock).home.anchor?.end ?? 0) : (block?.start ?? 0)
  return edits.sort((left, right) => offsetOf(left) - offsetOf(right))
}

/** The conflict of a block shows the block as it was when its stale entries were written. */
function staleEdit(
  page: BlockPage,
  block: PageBlock,
  matches: Match[],
  isSafe: (text: string) => boolean
): Edit {
  const now = textOf(page, block)
  const local = composeBlock(page, block, translationsOf(matches)) as string
  const olds = new Map(matches.flatMap(({unit, was}) => (was ? [[unit, {text: was, layout: []}]] : [])))
  const was = composeBlock(page, block, olds) ?? now
  const common = {id: block.id, blocks: [block], was}
  const unchecked = matches.find((match) => match.isStale && (!match.was || match.isShared))
  const reason =
    unchecked &&
    (unchecked.isShared
      ? `Unexpected change in the paragraphs that share the translation of ${quote(now)}`
      : `Unexpected fuzzy entry for ${quote(unchecked.unit.source)}, expected a person to check its text`)
  if (local === hideMark)
    return {...common, action: 'hide', local: '', trouble: {kind: 'stale', ...(reason && {reason})}}

  // A text that is refused must not reach the page as a stale or a carried one either.
  const carried = reason ? undefined : carryChange(page, block.kind, was, now, local)
  const hasNoPlace = !isSafe(local) || (carried !== undefined && !isSafe(carried))
  const trouble = {kind: 'stale', ...(reason && {reason}), hasNoPlace} as const
  return {...common, action: 'replace', local, trouble}
}

/** An entry whose source is gone is a conflict until a sync makes it obsolete. */
function orphanEdits(
  page: BlockPage,
  overlay: PoOverlay,
  {matches, unmatched, deleted}: Matching,
  troubled: Map<string, Entry[]>
): Edit[] {
  const orphans = new Set(
    unmatched.filter((entry) => !entry.obsolete && isFilled(entry) && !isMark(entry.text))
  )
  if (orphans.size === 0) return []
  const blockOf = new Map(Array.from(matches.values(), ({entry, unit}) => [entry, unit.block]))
  const unique = createNamer(Array.from(unitsOf(page).byBlock.keys(), ({id}) => id))
  let home: InsertionPoint = {parent: page.root, side: 'after', anchor: page.matter}
  return overlay.catalog.entries.flatMap((entry): Edit[] => {
    const anchor = entry.obsolete ? undefined : blockOf.get(entry)
    if (anchor?.parent) home = {parent: anchor.parent, side: 'after', anchor}
    if (!orphans.has(entry)) return []
    const kind = kindOfEntry(entry)
    const marks = isHeading({kind}) ? `${'#'.repeat(Number(kind[1]))} ` : ''
    const was = marks + ((entry.fuzzy && entry.previous) || entry.source)
    const local = (entry.text.startsWith('#') ? '' : marks) + entry.text.trim()
    const id = unique(fingerprint(kind, was))
    troubled.set(id, [entry])
    const isSlot = /^(?:cell|string|attribute|title|opener|tag)$/.test(kind)
    const hasNoPlace = isSlot || faultIn(page, {kind, source: ''}, local, local, overlay) !== undefined
    const suggestion = deleted.has(entry) ? '' : undefined
    const block: LostBlock = {...looseBlock(id, kind, was), home}
    return [
      {
        id,
        action: 'replace',
        blocks: [block],
        was,
        local,
        trouble: {kind: 'orphaned', hasNoPlace, suggestion}
      }
    ]
  })
}
