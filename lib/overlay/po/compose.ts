import {opensParent} from '../diff/structure.js'
import type {Edit} from '../edits/edit.js'
import {type BlockPage, isHeading, looseBlock, type PageBlock, type Setting, textOf} from '../page/block.js'
import {hideMark, isMark} from './file/catalog.js'
import {type Unit, unitsOf} from './units/units.js'

/** The text of a unit, and how the translation lays out what is around it. */
export interface Translation {
  text: string
  /** Such as `quotes=single` for a YAML string, or `list.loose=true` for the nearest container of that kind. */
  layout: readonly string[]
}

export type Translations = ReadonlyMap<Unit, Translation>

/** The text of a block with the translations of its units, `hideMark` if they leave it out, or nothing if it has none. */
export function composeBlock(
  page: BlockPage,
  block: PageBlock,
  translations: Translations
): string | undefined {
  const [whole, ...parts] = unitsOf(page).byBlock.get(block) as [Unit, ...Unit[]]
  const own = translations.get(whole)?.text
  if (own !== undefined) return isMark(own) ? hideMark : block === page.root ? `${own}\n` : own
  if (!parts.some((unit) => translations.has(unit))) return undefined
  const isHidden = (unit: Unit): boolean => isMark(translations.get(unit)?.text ?? '')
  const hiding = hidingUnits(page, block)
  if (hiding[0] !== whole && hiding.every(isHidden)) return hideMark

  let text = textOf(page, block)
  let below = ''
  for (const unit of parts.toReversed()) {
    const translation = translations.get(unit)
    if (!translation || !unit.slot) continue
    let words = isHidden(unit) ? '' : translation.text
    if (isHeading(block)) {
      if (/^#{1,6}(?:\s|$)/.test(words)) return words
      below = /\n[\s\S]*/.exec(words)?.[0] ?? ''
      words = words.slice(0, words.length - below.length)
    }
    const quotes = translation.layout.find((line) => line.startsWith('quotes='))?.slice(7)
    text = text.slice(0, unit.slot.start) + unit.slot.encode(words, quotes) + text.slice(unit.slot.end)
  }
  return text + below
}

/** The units that say `::hide` when a block is left out. For a heading or a row, those are the ones with words. */
export function hidingUnits(page: BlockPage, block: PageBlock): Unit[] {
  const [whole, ...parts] = unitsOf(page).byBlock.get(block) as [Unit, ...Unit[]]
  const worded = isHeading(block) || block.kind === 'row' ? parts.filter(({hasWords}) => hasWords) : []
  return worded.length > 0 ? worded : [whole]
}

/** The edits that give these blocks their texts. */
export function editsFor(page: BlockPage, texts: ReadonlyMap<PageBlock, string>): Edit[] {
  const isGone = (block: PageBlock): boolean =>
    texts.has(block)
      ? texts.get(block) === hideMark
      : block.children.length > 0 && block.children.every(isGone)
  return [...texts].flatMap(([block, text]): Edit[] => {
    const common = {id: block.id, blocks: [block], was: textOf(page, block)}
    if (block === page.matter && block.end === 0) return addMatter(page, text)
    if (text === hideMark) {
      // A container that still has content needs its opening line.
      const isNeeded = opensParent(block) && block.parent !== page.root && block.parent
      return isNeeded && block === isNeeded.children[0] && !isGone(isNeeded)
        ? []
        : [{...common, action: 'hide', local: ''}]
    }
    // The list numbers each added item, and the table keeps its delimiter under the first row.
    const separator = {item: /\n+(?=(?:[-+*]|\d{1,9}[.)])(?:\s|$))/, row: /\n+/}[block.kind]
    const [local = '', ...added] = separator ? text.split(separator) : [text]
    const edits: Edit[] = [{...common, action: 'replace', local}]
    for (const [index, other] of added.entries()) {
      const id = `new-${block.id}-${index}`
      const place = {
        parent: block.parent as PageBlock,
        side: 'after',
        anchor: edits.at(-1)?.blocks[0]
      } as const
      edits.push({
        id,
        action: 'insert',
        blocks: [looseBlock(id, block.kind, other)],
        was: '',
        local: other,
        place
      })
    }
    return edits
  })
}

function addMatter(page: BlockPage, text: string): Edit[] {
  const local = text === hideMark ? '' : text.replace(/^(?:---|\+\+\+)\n|\n?(?:---|\+\+\+)$/g, '')
  const blocks = [looseBlock('new-matter', text.startsWith('+++') ? 'field' : 'key', local)]
  const place = {parent: page.matter, side: 'end'} as const
  return local ? [{id: 'new-matter', action: 'insert', blocks, was: '', local, place}] : []
}

const settingPattern = /^(\w+)\.(loose|checked|start|align|spacing)=(.*)$/
const settingValues: Record<string, RegExp> = {
  loose: /^(?:true|false)$/,
  checked: /^(?:true|false|null)$/,
  start: /^(?:0|[1-9]\d{0,8}|null)$/,
  align: /^[|: \t-]+$/,
  spacing: /^[a-z ]*$/
}

export function nearestOfKind(block: PageBlock, kind: string): PageBlock | undefined {
  let parent = block.parent
  while (parent && parent.kind !== kind) parent = parent.parent
  return parent
}

/** The edits for the layout of containers. Layout that no longer fits the page is passed over. */
export function layoutEdits(translations: Translations): Edit[] {
  const edits = new Map<string, Edit>()
  for (const [unit, {layout}] of translations) {
    for (const line of layout) {
      const [, kind = '', name = '', written = ''] = settingPattern.exec(line) ?? []
      const container = nearestOfKind(unit.block, kind)
      const was = container?.settings?.[name]
      if (!container || was === undefined || !settingValues[name]?.test(written)) continue
      const value: Setting = name === 'align' || name === 'spacing' ? written : JSON.parse(written)
      const id = `${name}-${container.id}`
      if (value !== was)
        edits.set(id, {
          id,
          action: 'set',
          blocks: [container],
          was: '',
          local: '',
          setting: {name, was, value}
        })
    }
  }
  return [...edits.values()]
}
