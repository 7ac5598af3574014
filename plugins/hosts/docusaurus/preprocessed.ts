// Docusaurus rewrites a page's text before any plugin sees it.
import {readFileSync} from 'node:fs'
import {diffArrays} from 'diff'
import type {Root} from 'mdast'
import {regionsIn} from '../../../lib/tree/walk.js'

const rewritten = /\\\{#|:::\w+\[/

function writtenLines(path: string): string[] {
  try {
    return readFileSync(path, 'utf8').split(/\r?\n/)
  } catch {
    return []
  }
}

/** The text with its raw blocks as written: `\{#id}` and `:::note[Title]` are respellings meant for Markdown. */
export function restoreRawBlocks(document: string, tree: Root, path: string): string {
  const blocks = rewritten.test(document) ? regionsIn(tree).filter(({type}) => type === 'rawBlock') : []
  if (blocks.length === 0) return document
  const written = writtenLines(path)
  const lineOf = trueLines(document, path)
  const lines = document.split('\n')
  const bare = (line: string): string => line.replace(/[\s\\[\]]/g, '')
  for (const {position} of blocks) {
    for (let line = position?.start.line ?? 1; line <= (position?.end.line ?? 0); line++) {
      const [now = '', was = ''] = [lines[line - 1], written[lineOf(line) - 1]]
      if (rewritten.test(now) && bare(now) === bare(was))
        lines[line - 1] = was + (now.endsWith('\r') ? '\r' : '')
    }
  }
  return lines.join('\n')
}

/** From a line of the rewritten text to the line of the file: `mdx-code-block` fences and `preprocessor` shift them. */
export function trueLines(document: string, path: string): (line: number) => number {
  const [written, lines] = [writtenLines(path), document.split(/\r?\n/)]
  if (written.length === 0 || written.length === lines.length) return (line) => line
  const numbers: number[] = []
  let next = 1
  let replaced = 0
  for (const {added, removed, count} of diffArrays(written, lines, {maxEditLength: 2000}) ?? []) {
    for (let index = 0; index < count && !removed; index++)
      numbers.push(added ? next - Math.max(replaced - index, 1) : next + index)
    if (!added) next += count
    replaced = removed ? count : 0
  }
  return (line) => Math.max(1, numbers[line - 1] ?? line)
}
