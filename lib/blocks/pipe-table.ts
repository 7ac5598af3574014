import type {Heading, Paragraph} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {isDelimiterRow} from '../markers/part.js'

/** Whether GFM would find a table in what CommonMark took for text. */
export function holdsPipeTable(node: Paragraph | Heading, source: string): boolean {
  const {position} = node
  if (position && position.start.line === position.end.line) return false
  const text = position ? source.slice(position.start.offset, position.end.offset) : textOf(node)
  if (!text.includes('|')) return false
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[\s>]+/, '').replace(/\\./g, '_'))
  return lines.some((line, index) => index > 0 && isDelimiterRow(line, columnsIn(lines[index - 1] ?? '')))
}

function columnsIn(row: string): number {
  return row.trimEnd().slice(1, -1).split('|').length
}
