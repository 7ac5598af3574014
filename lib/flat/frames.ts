import type {ListItem, Nodes, Parents} from 'mdast'
import type {Changes} from './changes.js'
import {type Copier, plainText, type Stretch} from './copier.js'
import {type LeafWriter, verbatim} from './leaves.js'
import {type ItemMarker, textOfMarker, writtenMarker} from './lists.js'
import {merge} from './merge.js'
import {isLabel, type Spelling} from './spelling.js'

/** What a container writes around its content: `> ` for a quote, or the two tags of a JSX element. */
export interface Frame {
  head: string
  /** What it adds to the prefix of its content's later lines. */
  indent: string
  tail: string
}

export interface FrameTools {
  changes: Changes
  copier: Copier
  leaves: LeafWriter
}

/** Stands for the content while a frame is serialised. A parser turns NUL into U+FFFD, so no node holds it. */
const slot = '\0'

/** The source of a container before its first block and after its last. */
export function edgesOf({source, start, end, prefix, content}: Spelling): [Stretch, Stretch] | undefined {
  const [first, last] = [content[0], content.at(-1)]
  return (
    first &&
    last && [
      {source, prefix, start, end: first.start},
      {source, prefix, start: last.end, end}
    ]
  )
}

export function frameOf(node: Parents, prefix: string, {changes, copier, leaves}: FrameTools): Frame {
  const spelling = changes.usable(node)
  const edges = spelling && edgesOf(spelling)
  const label = node.children.slice(0, 1).filter(isLabel)
  const placed = (head: string, indent: string, tail: string): Frame => ({
    // A tab would be of another width after the new prefix, and the later lines are indented with spaces.
    head: copier.place(head.replace(/\n *\t[\t ]*$/, `\n${indent}`), prefix, true),
    indent,
    tail: copier.place(tail, prefix)
  })
  if (edges && changes.hasSameFields(node) && label.every((child) => changes.isUnchanged(child))) {
    const [head, tail] = edges
    if (spelling.prefix !== prefix) return placed(plainText(head), spelling.indent, plainText(tail))
    return {head: copier.copy(head, prefix), indent: spelling.indent, tail: copier.copy(tail, prefix)}
  }

  const around = (fields: object, labels: Nodes[], content: string): string =>
    leaves.serialise({...fields, children: [...labels, verbatim(content)]} as Nodes)
  if (edges) {
    const parsedLabel = label.flatMap(({data}) =>
      data?.spelling ? ({...leaves.asParsed(data.spelling), data} as Nodes) : []
    )
    const [head, tail] =
      merge(
        edges.map(plainText).join(slot),
        around(JSON.parse(spelling.fields), parsedLabel, slot),
        around(
          node,
          label.map((child) => leaves.withCopies(child, spelling.source)),
          slot
        )
      )?.split(slot) ?? []
    if (head !== undefined && tail !== undefined) return placed(head, spelling.indent, tail)
  }
  const labels = label.map((child) => leaves.withCopies(child))
  const [head = '', between = '', tail = ''] = around(node, labels, `${slot}\n${slot}`).split(slot)
  return placed(head, between.slice(1), tail)
}

/** The frame of a list item, whose marker is chosen by its list. */
export function itemFrame(
  item: ListItem,
  marker: ItemMarker | undefined,
  prefix: string,
  {changes, copier}: FrameTools
): Frame {
  const spelling = changes.usable(item)
  const edges = spelling && edgesOf(spelling)
  const [written, wanted] = [textOfMarker(writtenMarker(item)), textOfMarker(marker)]
  if (edges && JSON.parse(spelling.fields).checked === item.checked) {
    return {
      head: copier.copy(edges[0], prefix, true).replace(written, wanted),
      indent: ' '.repeat(spelling.indent.length + wanted.length - written.length),
      tail: ''
    }
  }
  const hasBox = typeof item.checked === 'boolean' && item.children[0]?.type === 'paragraph'
  const box = hasBox ? `[${item.checked ? 'x' : ' '}] ` : ''
  return {head: `${wanted} ${box}`, indent: ' '.repeat(wanted.length + 1), tail: ''}
}
