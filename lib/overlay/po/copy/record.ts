/**
 * The record of a copy says what it was made from: the source as it was, and fingerprints of each translation as
 * the copy and the PO file had it. An edit of the copy can then be told from a change of the source or the PO file.
 * Each block has lines of its own, so git merges the records of branches that change different blocks.
 */

import {OverlayError} from '../../errors.js'
import type {BlockPage, PageBlock} from '../../page/block.js'
import {parsePage} from '../../page/read-page.js'
import type {PageSyntax} from '../../page/syntax.js'
import type {Translation} from '../compose.js'
import {type Unit, unitsOf} from '../units/units.js'
import type {Hints} from './hints.js'

export interface Stamps {
  copy: string
  po: string
  /** The later source that the entry was already known to be behind. An edit of the copy is meant for that source. */
  later?: string | undefined
  /** The copy's text was not written for the recorded source, so an entry that is made again from it is stale. */
  isStale?: boolean | undefined
}

export interface CopyRecord {
  /** The source that the copy was made from. */
  page: BlockPage
  hints: Hints
  /** The stamp of each translated unit in the copy and in the PO file. */
  stamps: ReadonlyMap<Unit, Stamps>
  /** After `moveRecord`, the PO file's stamps for the blocks that the new source lacks. They are not stored. */
  leftBehind?: ReadonlySet<string>
}

const heading = 'remark-quilt copy record 1 '
/** git merges two changes only if a line lies between them. */
const separatorLine = '.'

/** A fingerprint of a translation to the letter. It is empty if there is none. */
export function stampOf(translation: Translation | undefined): string {
  if (!translation?.text) return ''
  const text = [translation.text, ...translation.layout].join('\0')
  let [low, high] = [0x811c9dc5, 0]
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193)
    high = Math.imul(high + text.charCodeAt(index), 0x5bd1e995) ^ (high >>> 15)
  }
  return (low >>> 0).toString(36) + (high >>> 20).toString(36)
}

export function writeRecord({page, hints, stamps}: CopyRecord): string {
  const {format, dialect, separator} = page.syntax
  const lines = [...unitsOf(page).byBlock].flatMap(([block, units]) => {
    const own = units.flatMap((unit, index) => {
      const {copy = '', po = '', later, isStale} = stamps.get(unit) ?? {}
      const parts = [index, copy, po === copy ? '=' : po, later ?? '', isStale ? 'stale' : '']
      return copy || po ? parts.join(':').replace(/:{1,2}$/, '') : []
    })
    const prints = hints.get(block)
    const facts = [...(prints ? [`[${prints}]`] : []), ...own]
    return [block.id, ...(facts.length > 0 ? [` ${facts.join(' ')}`] : []), separatorLine]
  })
  const source = page.source.replace(/\r\n?/g, '\n')
  return `${heading}${JSON.stringify({format, dialect, separator})}\n${lines.join('\n')}\n\n${source}`
}

/** `current` is the page as it is now, which saves a parse if it has not changed. */
export function readRecord(input: string, name: string, current?: BlockPage): CopyRecord {
  const text = input.replace(/\r\n?/g, '\n')
  const end = text.indexOf('\n\n')
  const [first = '', ...lines] = text.slice(0, end).split('\n')
  const source = text.slice(end + 2)
  const damaged = (): OverlayError =>
    new OverlayError(
      'overlay-damaged',
      name,
      'This record of a copy is damaged, has the markers of an unfinished merge, or is from a later release: restore it, or delete it'
    )
  if (end < 0 || !first.startsWith(heading) || !/^\{.*\}$/.test(first.slice(heading.length))) throw damaged()
  const syntax: PageSyntax = {...JSON.parse(first.slice(heading.length)), version: 2}
  const isCurrent =
    current?.source.replace(/\r\n?/g, '\n') === source &&
    (['format', 'dialect', 'separator'] as const).every((key) => current.syntax[key] === syntax[key])
  const page = isCurrent ? current : parsePage(source, syntax)

  const blocks = new Map(Array.from(unitsOf(page).byBlock, ([block, units]) => [block.id, {block, units}]))
  const prints = new Set(page.leaves.map(({id}) => id.split('-')[1]))
  const hints = new Map<PageBlock, string[]>()
  const stamps = new Map<Unit, Stamps>()
  let id = ''
  for (const line of lines.filter((other) => other !== separatorLine)) {
    if (!line.startsWith(' ')) id = line
    const {block, units = []} = blocks.get(id) ?? {}
    // A merge may have renumbered repeated blocks, but text that the source lacks shows a cut or a conflict.
    if (!block && !(/^[\w-]+$/.test(id) && prints.has(id.split('-')[1]))) throw damaged()
    for (const fact of block ? line.split(' ').slice(1) : []) {
      const [position, copy = '', po = '', later, state] = fact.split(':')
      const unit = units[Number(position)]
      if (unit)
        stamps.set(unit, {
          copy,
          po: po === '=' ? copy : po,
          later: later || undefined,
          isStale: state === 'stale'
        })
      else if (block && fact.startsWith('[')) hints.set(block, fact.match(/\w+/g) ?? [])
      else throw damaged()
    }
  }
  if (/^<{7} /m.test(source) && !/^<{7} /m.test(current?.source ?? source)) throw damaged()
  return {page, hints, stamps}
}

/** The record for another source, with all that it knows of the blocks that both have. */
export function moveRecord(record: CopyRecord, page: BlockPage): CopyRecord {
  const oldBlocks = new Map(Array.from(unitsOf(record.page).byBlock, (entry) => [entry[0].id, entry]))
  const hints = new Map<PageBlock, readonly string[]>()
  const stamps = new Map<Unit, Stamps>()
  for (const [block, units] of unitsOf(page).byBlock) {
    const [oldBlock, oldUnits = []] = oldBlocks.get(block.id) ?? []
    const prints = oldBlock && record.hints.get(oldBlock)
    if (prints) hints.set(block, prints)
    for (const [index, unit] of units.entries()) {
      const known = record.stamps.get(oldUnits[index] as Unit)
      if (known) stamps.set(unit, known)
    }
  }
  const moved = new Set(stamps.values())
  const leftBehind = new Set([...record.stamps.values()].flatMap((own) => (moved.has(own) ? [] : own.po)))
  return {page, hints, stamps, leftBehind}
}
