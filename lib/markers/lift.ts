import type {Heading, Nodes, Paragraph, PhrasingContent, RootContent} from 'mdast'
import type {Point} from 'unist'
import {span} from '../tree/positions.js'
import type {MarkerNode} from './reader.js'

export type Item = RootContent | MarkerNode

const gap = /[^\S\r\n]*(?:(\r\n?|\n)[\t >]*)?/y

export function isMarker(node: Nodes | MarkerNode): node is MarkerNode {
  return node.type === 'quiltMarker'
}

/** Makes a marker that shares a line with text a sibling of that text: `Text <!-- end-block:id=a -->`. */
export function lift(node: Item, source: string): Item[] {
  if ((node.type !== 'paragraph' && node.type !== 'heading') || !node.children.some(isMarker)) return [node]
  const children: (PhrasingContent | MarkerNode)[] = node.children
  const items: Item[] = []
  let run: PhrasingContent[] = []
  const flush = (): void => {
    const content = trim(run, source)
    if (content.length > 0) items.push({...node, children: content, ...span(content)})
    run = []
  }
  for (const child of children) {
    if (isMarker(child)) {
      flush()
      items.push(child)
    } else run.push(child)
  }
  flush()
  return node.type === 'heading' ? keepHeading(node, items) : items
}

/** A heading is not cut in two, and starts at its `#` unless a marker comes between. */
function keepHeading(heading: Heading, items: Item[]): Item[] {
  const pieces = items.filter((item): item is Heading | Paragraph => !isMarker(item))
  const [piece] = pieces
  if (!piece || pieces.length > 1) return [heading]
  if (heading.position && piece.position && items[0] === piece) piece.position.start = heading.position.start
  return items
}

/** Copies what it changes, as a heading may be kept whole after all. */
function trim(run: PhrasingContent[], source: string): PhrasingContent[] {
  const isBlank = (node: PhrasingContent): boolean =>
    node.type === 'break' || (node.type === 'text' && node.value.trim() === '')
  const content = run.slice(
    Math.max(
      0,
      run.findIndex((node) => !isBlank(node))
    ),
    run.findLastIndex((node) => !isBlank(node)) + 1
  )
  const first = content[0]
  if (first?.type === 'text') {
    const position = first.position && {...first.position, start: afterGap(first.position.start, source)}
    content[0] = {...first, value: first.value.trimStart(), position}
  }
  const last = content.at(-1)
  if (last?.type === 'text') {
    const value = last.value.trimEnd()
    const position = last.position && {
      ...last.position,
      end: back(last.position.end, last.value.slice(value.length))
    }
    content[content.length - 1] = {...last, value, position}
  }
  return content
}

function afterGap(point: Point, source: string): Point {
  gap.lastIndex = point.offset ?? 0
  const [text = '', ending] = gap.exec(source) ?? []
  const offset = (point.offset ?? 0) + text.length
  if (!ending) return {line: point.line, column: point.column + text.length, offset}
  return {line: point.line + 1, column: text.length - text.indexOf(ending) - ending.length + 1, offset}
}

function back(point: Point, space: string): Point {
  if (/[\r\n]/.test(space)) return point
  return {line: point.line, column: point.column - space.length, offset: (point.offset ?? 0) - space.length}
}
