import type {Nodes} from 'mdast'
import {type BlockPage, isHeading, type PageBlock, textOf, textOfRun} from '../../page/block.js'
import {formulasOf} from '../../page/meaning.js'
import {composeBlock, type Translation} from '../compose.js'
import {hideMark} from '../file/catalog.js'
import {onOneLine} from '../units/prose.js'
import {asAtxHeading, slotsOf} from '../units/slots.js'
import {type Unit, unitsOf, withoutBlankEnds} from '../units/units.js'

export const folded = (text: string): string => text.replace(/[ \t\r\n]+/g, ' ')

/** What nodes say, however their prose is wrapped and their front matter spaced. */
export function sayingOf(nodes: Nodes | Nodes[]): string {
  return JSON.stringify(nodes, function (this: {type?: string}, key, value: unknown) {
    if (key === 'position' || (key === 'data' && this.type !== 'segment')) return undefined
    if (typeof value !== 'string') return value
    return this.type === 'code'
      ? value.replace(/\r\n?/g, '\n')
      : folded(this.type === 'yaml' ? value.trim() : value)
  })
}

/** A run as one text, with its paragraphs unwrapped. */
function textOfCopy(copy: BlockPage, run: PageBlock[]): string {
  let text = textOfRun(copy, run)
  for (const block of run) {
    const written = textOf(copy, block)
    if (block.kind === 'p') text = text.replace(written, () => onOneLine(written, '\n'))
  }
  return withoutBlankEnds(text)
}

/** The smallest units of a block that can hold a run of the copy, with their texts. */
export function translationsOfRun(
  page: BlockPage,
  copy: BlockPage,
  block: PageBlock,
  run: PageBlock[]
): Map<Unit, Translation> {
  const [whole, ...parts] = unitsOf(page).byBlock.get(block) as [Unit, ...Unit[]]
  const first = run[0] as PageBlock
  const [ours, theirs] = [textOf(page, block), textOf(copy, first)]
  const only = (unit: Unit, text: string): Map<Unit, Translation> => new Map([[unit, {text, layout: []}]])
  const isRespelled = (): boolean =>
    /^(?:p|h\d|row|code|rule|def)$/.test(block.kind) &&
    ours.replace(/\P{L}/gu, '') === theirs.replace(/\P{L}/gu, '') &&
    sayingOf(block.node ?? []) === sayingOf(first.node ?? []) &&
    formulasOf(page, block.kind, ours) === formulasOf(copy, first.kind, theirs)
  if (run.length === 1 && (ours === theirs || isRespelled())) return new Map()
  const text = textOfCopy(copy, run)
  const [title] = parts
  if (!title || (isHeading(block) ? !isHeading(first) : first.kind !== block.kind)) return only(whole, text)

  const slots = slotsOf(first.kind, theirs).filter(({source}) => source)
  const translations = new Map<Unit, Translation>()
  for (const [index, unit] of parts.entries()) {
    const slot = slots[index]
    if (!slot || slots.length !== parts.length || slot.name !== unit.slot?.name) break
    const isSame = slot.source === unit.source && slot.isVacant === unit.slot?.isVacant
    const isSpelled = unit.slot?.encode(slot.source) === theirs.slice(slot.start, slot.end)
    const layout =
      slot.quotes && slot.quotes !== unit.slot?.quotes && !isSpelled ? [`quotes=${slot.quotes}`] : []
    if (!isSame || layout.length > 0)
      translations.set(unit, {text: slot.isVacant ? hideMark : slot.source, layout})
  }
  const tidy = (written: string): string =>
    isHeading(block)
      ? folded(written)
          .trim()
          .replace(/(?: #+|([=-])\1*)$/, '$1')
      : block.kind === 'row'
        ? folded(written)
            .replace(/ ?\| ?/g, '|')
            .replace(/^\||\|$/g, '')
        : folded(written)
  const fits =
    first.kind === block.kind && tidy(composeBlock(page, block, translations) ?? ours) === tidy(theirs)
  if (fits && run.length === 1) return translations
  const last = parts.at(-1) as Unit
  if (fits && last.kind === 'keys')
    return translations.set(last, {text: withoutBlankEnds(text.slice(theirs.length)), layout: []})
  if (!isHeading(block)) return only(whole, text)
  const heading = fits ? (slots[0]?.source ?? '') : asAtxHeading(first.kind, theirs)
  return only(title, heading + text.slice(theirs.length))
}
