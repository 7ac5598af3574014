import {withoutPrefix, withPrefix} from '../../text/prefix.js'
import {type BlockPage, textOf} from '../page/block.js'
import {itemMarker} from '../page/settings.js'
import type {Placed} from './arrange.js'

const otherSign: Record<string, string> = {'-': '*', '*': '-', '+': '-', '.': ')', ')': '.'}

export const signOf = (text: string): string => itemMarker.exec(text)?.[2] ?? '-'

/**
 * The marker for each item, or `undefined` where its own will do. A list numbered 1, 2, 3 stays so
 * when the overlay adds, removes or moves an item, or sets the first number.
 * `avoid` is the sign of a list directly above, which the same sign would continue.
 */
export function markersFor(
  page: BlockPage,
  list: Placed,
  items: Placed[],
  avoid?: string
): {sign: string; markers: (string | undefined)[]} {
  const markerOf = (text: string): string => itemMarker.exec(text)?.[0].trimEnd() ?? ''
  const written = list.block.children.map(({start}) => markerOf(page.source.slice(start, start + 12)))
  const was = list.block.settings?.start ?? null
  const start = list.settings.start === undefined ? was : list.settings.start
  let sign = (start === null) === (was === null) ? signOf(written[0] ?? '') : start === null ? '-' : '.'
  if (sign === avoid) sign = otherSign[sign] ?? sign

  const numbers = written.map((marker) => Number.parseInt(marker, 10))
  const counts = was === null || numbers.every((number, index) => number === Number(was) + index)
  const width = /^0\d+/.exec(written[0] ?? '')?.[0].length ?? 0
  const isReordered =
    items.length !== written.length || items.some((item, index) => item.block !== list.block.children[index])
  const markers = items.map((item, index) => {
    const own = markerOf(item.text ?? textOf(page, item.block))
    const keepsNumber = index > 0 && /^\d/.test(own) && (!counts || (!isReordered && start === was))
    const digits = own.slice(0, -1)
    const counted = String(Number(start) + index).padStart(width, '0')
    const isRight = keepsNumber || (digits !== '' && Number(digits) === Number(counted))
    const number = start === null ? '' : isRight ? digits : counted
    return own === number + sign ? undefined : number + sign
  })
  return {sign, markers}
}

/** An item's text under another marker. Text that is no item becomes one. */
export function withMarker(text: string, marker: string): string {
  const match = /^(\d{0,9}[-+*.)])(?:( {1,4})(?=\S)|[ \t]|(?=\n|$))/.exec(text)
  const width = match ? (match[1]?.length ?? 0) + (match[2]?.length ?? 1) : 0
  const content = withoutPrefix(text.slice(match?.[0].length), ' '.repeat(width))
  return marker + (/^(?:\n|$)/.test(content) ? '' : ' ') + withPrefix(content, ' '.repeat(marker.length + 1))
}

/** A whole list, as text, under another sign. */
export function withOtherSign(text: string): string {
  return text.replace(
    /^(\d*)([-+*.)])(?=\s|$)/gm,
    (_, number: string, sign: string) => number + otherSign[sign]
  )
}
