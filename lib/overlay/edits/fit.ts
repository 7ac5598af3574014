import {type BlockPage, isKey, type PageBlock} from '../page/block.js'
import type {InsertionPoint} from './edit.js'

const holders: Record<string, string> = {
  item: 'list',
  row: 'table',
  key: 'matter',
  field: 'matter',
  attr: 'yaml'
}
const holdsKeys = (block: PageBlock): boolean => block.kind === 'matter' || block.kind === 'yaml'
const holdsFlow = (block: PageBlock): boolean =>
  block.kind !== 'list' && block.kind !== 'table' && !holdsKeys(block)

/** The nearest place where a block of this kind can stand: a row needs a table, and a paragraph must not be in one. */
export function fit(page: BlockPage, kind: string, place: InsertionPoint): InsertionPoint | undefined {
  if (kind === 'comment' || kind === 'data') return holdsKeys(place.parent) ? place : undefined
  const holder = Object.hasOwn(holders, kind) ? holders[kind] : undefined
  const inside = holder && climb(place, (parent) => parent.kind === holder)
  if (inside) return inside
  if (kind === 'key' || kind === 'field') return {parent: page.matter, side: 'end'}
  // An item with no list around it is a list.
  if (kind === 'row' || isKey({kind})) return undefined
  return climb(place, holdsFlow)
}

export function climb(
  place: InsertionPoint,
  accepts: (parent: PageBlock) => boolean
): InsertionPoint | undefined {
  if (accepts(place.parent)) return place
  const {parent} = place.parent
  const side =
    (place.side === 'before' || place.side === 'start') && !holdsKeys(place.parent) ? 'before' : 'after'
  return parent && climb({parent, side, anchor: place.parent}, accepts)
}
