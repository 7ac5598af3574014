/**
 * A unit is what one PO entry translates. Every block has a unit for the whole of it, and some also have one for each
 * slot: the title of a heading, the cells of a row, the strings of a key. Units with prose always have an entry. The
 * others, containers among them, get one only when a translation needs it, which is how any copy fits a PO file.
 */

import {groupBy} from '../../../values/group.js'
import {type BlockPage, blocksBelow, isHeading, type PageBlock, textOf} from '../../page/block.js'
import {type Catalog, type Entry, fieldOf, fields, keyOf} from '../file/catalog.js'
import {defaultProse, hasWords, onOneLine} from './prose.js'
import {type Slot, slotsOf} from './slots.js'

export interface Unit {
  block: PageBlock
  /** It is absent if the unit is the whole block. */
  slot?: Slot | undefined
  /** The kind of the slot or the block. */
  kind: string
  /** The `msgid`. */
  source: string
  /** The `msgctxt`. */
  context: string | undefined
  /** The title of the heading above it, with those further up if that title is repeated. */
  section: string
  /** What tells it from a repeat of its text: its section, and for a cell also the first cell of its row. */
  place: string
  /** It is a whole block that also has smaller units. */
  isOuter: boolean
  hasWords: boolean
}

export interface PageUnits {
  /** In page order, each block before what it holds. */
  all: Unit[]
  /** For each block, its whole unit and then its slots. */
  byBlock: Map<PageBlock, [Unit, ...Unit[]]>
  byKey: Map<string, Unit>
}

/** What the `#. type:` comment calls each kind. A kind that is not here goes by its own name. */
const labels: Record<string, string> = {
  attr: 'section key',
  box: 'container',
  cell: 'table cell',
  def: 'link definition',
  expr: 'expression',
  item: 'list item',
  keys: 'added keys',
  matter: 'front matter',
  note: 'footnote',
  opener: 'opening line',
  p: 'paragraph',
  root: 'page',
  row: 'table row',
  title: 'container title',
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((depth) => [`h${depth}`, `heading ${depth}`]))
}
const kinds = new Map(Object.entries(labels).map(([kind, label]) => [label, kind]))

/** The extracted comment that tells a translator, and a later sync, what an entry is. Paragraphs need none. */
export const typeComment = ({kind, slot}: Unit): string[] =>
  kind === 'p' ? [] : [`type: ${labels[kind] ?? kind}${slot?.name ? ` (${slot.name})` : ''}`]

export const isTypeComment = (comment: string): boolean => comment.startsWith('type: ')

export function kindOfEntry({extracted}: Entry): string {
  const label = /^type: (\w[\w ]*?)(?: \(|$)/.exec(extracted.find(isTypeComment) ?? '')?.[1] ?? 'p'
  return kinds.get(label) ?? label.replace(/\W/g, '')
}

/** Hosts take the front matter off a page, so its entries are known by their context. */
export const isMatterEntry = ({context}: Entry): boolean => /^front matter(?:: |$| \(\d)/.test(context ?? '')

/** A key for the same text in any place. A container can have the text of its only child, and is not the same. */
export const textKeyOf = ({context = '', source}: {context?: string | undefined; source: string}): string =>
  `${/^(?:whole |front matter$)/.test(context)} ${source}`

/** Gives a test for the units that a translator has to fill. */
export function proseTest(catalog: Catalog): (unit: Unit) => boolean {
  const names = new Set(
    fieldOf(catalog, fields.prose)
      ?.toLowerCase()
      .split(/[\s,]+/) ?? defaultProse
  )
  // A name counts by its whole path, its last key, or its last word, as in `buttonText` and `aria-label`.
  const spellings = (name: string): (string | undefined)[] => [
    name,
    /[^.]*$/.exec(name)?.[0],
    /[A-Z]?[a-z]+$/.exec(name)?.[0]
  ]
  return ({hasWords, slot}) =>
    hasWords && (!slot?.name || spellings(slot.name).some((name) => names.has(name?.toLowerCase() ?? '')))
}

const known = new WeakMap<BlockPage, PageUnits>()

export function unitsOf(page: BlockPage): PageUnits {
  let units = known.get(page)
  if (!units) {
    const byBlock = new Map([page.root, ...blocksBelow(page.root)].map((block) => [block, cut(page, block)]))
    const all = [...byBlock.values()].flat()
    nameSections(all)
    giveContexts(page, all)
    units = {all, byBlock, byKey: new Map(all.map((unit) => [keyOf(unit), unit]))}
    known.set(page, units)
  }
  return units
}

/** The `msgid` of front matter, or of a page, that is empty. */
export const noContent = '---\n---'

function cut(page: BlockPage, block: PageBlock): [Unit, ...Unit[]] {
  const text = textOf(page, block)
  const isContainer = block.children.length > 0 || block === page.matter || block === page.root
  const slots = isContainer ? [] : slotsOf(block.kind, text).filter(({source}) => source)
  const isOuter = isContainer || slots.length > 0
  const isMarkdown = /^(?:p|html|jsx|quote|item|note)$/.test(block.kind)
  const common = {block, context: undefined, section: '', place: ''}
  return [
    {
      ...common,
      kind: isHeading(block) ? 'heading' : block.kind === 'title' ? 'opener' : block.kind,
      source: (block.kind === 'p' ? onOneLine(text) : withoutBlankEnds(text)) || noContent,
      isOuter,
      hasWords: !isOuter && isMarkdown && hasWords(text)
    },
    ...slots.map((slot) => ({
      ...common,
      slot,
      kind: slot.kind,
      source: slot.source,
      isOuter: false,
      hasWords: !slot.isVacant && hasWords(slot.source)
    }))
  ]
}

export const withoutBlankEnds = (text: string): string => text.replace(/^(?:[ \t]*\n)+/, '').trimEnd()

function nameSections(units: Unit[]): void {
  const titles = groupBy(units.filter(isHeading), ({source}) => source)
  const open: {kind: string; name: string}[] = []
  let firstCell: Unit | undefined
  for (const unit of units) {
    if (isHeading(unit.block) && !unit.slot) while ((open.at(-1)?.kind ?? '') >= unit.block.kind) open.pop()
    unit.section = open.at(-1)?.name ?? 'top'
    unit.place = firstCell?.block === unit.block ? `${unit.section} > ${firstCell.source}` : unit.section
    if (unit.kind === 'cell' && firstCell?.block !== unit.block) firstCell = unit
    if (!isHeading(unit)) continue
    const isRepeated = open.length > 0 && (titles.get(unit.source)?.length ?? 0) > 1
    open.push({kind: unit.kind, name: isRepeated ? `${unit.section} > ${unit.source}` : unit.source})
  }
}

/** Only repeated text names its place, and only a repeat within one place has a number. */
function giveContexts(page: BlockPage, units: Unit[]): void {
  for (const unit of units) {
    const {block, slot, isOuter, kind} = unit
    if (block === page.matter || block.parent === page.matter)
      unit.context = `front matter${slot?.name ? `: ${slot.name}` : ''}`
    else if (isOuter) unit.context = `whole ${labels[kind] ?? kind}`
  }
  for (const twins of groupBy(units, keyOf).values()) {
    if (twins.length === 1) continue
    const counts = new Map<string, number>()
    for (const unit of twins) {
      const isInMatter = unit.context?.startsWith('front matter')
      const name = [unit.context, isInMatter ? '' : unit.place].filter(Boolean).join(': ')
      const count = (counts.get(name) ?? 0) + 1
      counts.set(name, count)
      unit.context = count === 1 ? name : `${name} (${count})`
    }
  }
}

/** Whether a translation of a whole block or container leaves this unit without effect. */
export function isCovered({block, slot}: Unit, wholes: {has(block: PageBlock): boolean}): boolean {
  for (let at = slot ? block : block.parent; at; at = at.parent) if (wholes.has(at)) return true
  return false
}
