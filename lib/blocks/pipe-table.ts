import type {Heading, Paragraph} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'
import {startsTable} from '../markers/walker/table.js'

/** Whether GFM would find a table in what CommonMark took for text. */
export function holdsPipeTable(node: Paragraph | Heading, source: string): boolean {
  const {position} = node
  if (position && position.start.line === position.end.line) return false
  const text = position ? source.slice(position.start.offset, position.end.offset) : textOf(node)
  if (!text.includes('|')) return false
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[\s>]+/, ''))
  return lines.some((line, index) => index > 0 && startsTable(lines[index - 1] ?? '', line))
}
