import type {Nodes, RootContent} from 'mdast'
import type {Point} from 'unist'
import type {Problem} from '../messages/problem.js'
import type {Page} from '../suite/feature.js'
import {descendants} from '../tree/walk.js'
import type {Source} from './importer.js'
import {definitionsOf} from './meaning/labels.js'
import {parseText} from './parse-file.js'

/** A line of a file, or the end of one. Text that an overlay wrote has no `start`. */
export interface SourceLine {
  text: string
  start?: Point | undefined
}

/** The lines of each paragraph whose position does not lead to its text, because an excerpt or an overlay made it. */
export const linesOfParagraphs = new WeakMap<Nodes, SourceLine[]>()

/**
 * Parses some lines of a file as a text of their own, and gives the nodes the positions that they have in the file.
 * `head` is further text above the lines, which the first node may start in.
 */
export function parseExcerpt(
  page: Page,
  source: Source,
  lines: readonly SourceLine[],
  head = ''
): {nodes: RootContent[]; problems: Problem[]} {
  // A reference is parsed only if its label is defined, so each label of the file gets a dummy definition. The rule
  // after them ends the last one, and keeps the first line from being read as front matter.
  const labels = [...definitionsOf(source.tree).keys()].map((key) => `[${key}]: x\n\n`)
  const prefix = `${labels.join('')}***\n\n${head}`
  const skipped = prefix.split('\n').length - 1
  const text = prefix + lines.map((line) => `${line.text}\n`).join('')
  const {tree, problems} = parseText(page, source.path, text, source.mdx)
  const isOwn = (node: Nodes): boolean => (node.position?.end.line ?? 0) > skipped
  const nodes = tree.children.filter(isOwn)
  const [first] = nodes
  if (first?.type === 'part') first.children = first.children.filter(isOwn)

  const indexOf = ({line}: Point): number => Math.min(Math.max(line - skipped, 1), lines.length) - 1
  const inFile = (point: Point): Point | undefined => {
    const start = lines[indexOf(point)]?.start
    const steps = point.column - 1
    return start && {line: start.line, column: start.column + steps, offset: (start.offset ?? 0) + steps}
  }
  for (const node of descendants(nodes)) {
    if (!node.position) continue
    const [start, end] = [node.position.start, node.position.end].map(inFile)
    if (node.type === 'paragraph')
      linesOfParagraphs.set(node, lines.slice(indexOf(node.position.start), indexOf(node.position.end) + 1))
    node.position = start && end && {start, end}
  }
  return {nodes, problems}
}

/** Gives the lines that a paragraph was parsed from. All but the first start with the prefix of their container. */
export function linesOfParagraph(node: Nodes, source: Source): SourceLine[] {
  const known = linesOfParagraphs.get(node)
  const {start, end} = node.position ?? {}
  if (known || start?.offset === undefined) return known ?? []
  const from = start.offset
  return [...source.text.slice(from, end?.offset).matchAll(/[^\r\n]+/g)].map(({0: text, index}, count) => ({
    text,
    start: {line: start.line + count, column: count === 0 ? start.column : 1, offset: from + index}
  }))
}

export function withoutIndent({text, start}: SourceLine, width: number): SourceLine {
  const steps = Math.min(width, text.length)
  return {
    text: text.slice(steps),
    start: start && {line: start.line, column: start.column + steps, offset: (start.offset ?? 0) + steps}
  }
}
