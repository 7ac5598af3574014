import type {Code, TokenizeContext} from 'micromark-util-types'
import type {MarkerSite} from '../markers/grammar.js'
import {endOfLine, type Line} from '../text/lines.js'

const blocksAbove: Readonly<Record<string, MarkerSite['under']>> = {
  atxHeading: 'heading',
  setextHeading: 'heading',
  tableHead: 'table',
  tableRow: 'table'
}

/** micromark's codes for CR, LF and CRLF are below that for a tab, which is -2. */
export function isLineEnding(code: Code): boolean {
  return code !== null && code < -2
}

export function isSpace(code: Code): boolean {
  return code === -2 || code === -1 || code === 32
}

/** Makes a function that tells which line of the source a tokenizer is at. */
export function locator(source: string): (context: TokenizeContext) => Line {
  // A long line can hold thousands of sites, so its end is looked up once.
  let start = -1
  let end = 0
  return (context) => {
    const {line, column, offset} = context.now()
    if (start !== offset - column + 1) [start, end] = [offset - column + 1, endOfLine(source, offset)]
    const tail = context.events.at(-1)
    const indent = tail?.[1].type === 'linePrefix' ? tail[2].sliceSerialize(tail[1], true).length : 0
    return {number: line, start, offset, end, indent}
  }
}

/** Whether another marker, or HTML that was cut short, stands before the tokenizer on its line. */
export function isMidLine(context: TokenizeContext): boolean {
  const type = context.events.at(-1)?.[1].type
  return type === 'quiltMarker' || type === 'quiltSpace' || type === 'htmlFlow'
}

export function blockAbove(context: TokenizeContext): MarkerSite['under'] {
  if (context.interrupt) return 'paragraph'
  if (context.parser.lazy[context.now().line]) return undefined
  const above = context.events.findLast(([, {type}]) => type !== 'lineEnding' && type !== 'linePrefix')
  return above && blocksAbove[above[1].type]
}
