import type {List, ListItem} from 'mdast'
import {spellingOf} from './spelling.js'

/** The marker of a list item. */
export interface ItemMarker {
  /** It is empty in a list with bullets. */
  number: string
  /** The bullet, or the `.` or `)` after the number. */
  sign: string
}

const marker = /[\t ]*(\d*)([-+*.)])/y

export function writtenMarker(item: ListItem | undefined): ItemMarker | undefined {
  const spelling = item && spellingOf(item)
  if (!spelling || spelling.start < 0) return undefined
  marker.lastIndex = spelling.start
  const [, number = '', sign] = marker.exec(spelling.source.text) ?? []
  return sign === undefined ? undefined : {number, sign}
}

/**
 * The markers that make the items one list, and keep it apart from a list directly above it that has the sign `taken`.
 * Only the first number has a meaning, so the others stay as they were written.
 */
export function markersOf(list: List, taken: string | undefined): ItemMarker[] {
  const written = list.children.map(writtenMarker)
  const signs = list.ordered ? ['.', ')'] : ['-', '*', '+']
  const own = written.filter((_, index) => !list.children[index]?.data?.origin)
  const choices = [...own, ...written].map((item) => item?.sign ?? '').concat(signs)
  const sign = choices.find((choice) => signs.includes(choice) && choice !== taken) ?? '-'
  const start = list.start ?? 1
  return written.map((item, index) => {
    if (!list.ordered) return {number: '', sign}
    const isKept = item?.number && (index > 0 || Number(item.number) === start)
    return {number: isKept ? item.number : String(start + index), sign}
  })
}

export function textOfMarker(item: ItemMarker | undefined): string {
  return item ? item.number + item.sign : ''
}
