import type {Heading, Html, Nodes, Paragraph} from 'mdast'
import type {MdxJsxFlowElement, MdxJsxTextElement} from 'mdast-util-mdx-jsx'
import {toString as textOf} from 'mdast-util-to-string'
import {startsTable} from '../../markers/table.js'
import {positionOf} from '../../messages/origin.js'
import type {Block, Region} from '../../tree/nodes.js'
import {commentGrammar} from './grammar.js'
import {readHtml, type Tag} from './html.js'
import {type Definitions, htmlMediaFinder, type Medium, markdownImage} from './media.js'
import {titleOf} from './title.js'
import type {BlockFacts, BlockMetadata, BlockType, MediaItem} from './types.js'

/** The document around a block. */
export interface BlockContext {
  source: string
  definitions: Definitions
}

type Flag = keyof BlockMetadata & `has${string}`

const nodeFlags = new Map<string, Flag>([
  ['image', 'hasImages'],
  ['imageReference', 'hasImages'],
  ['code', 'hasCodeBlocks'],
  ['rawBlock', 'hasCodeBlocks'],
  ['table', 'hasTables'],
  ['list', 'hasLists'],
  ['link', 'hasLinks'],
  ['linkReference', 'hasLinks']
])

const tagFlags = new Map<string, Flag>([
  ['img', 'hasImages'],
  ['video', 'hasVideos'],
  ['code', 'hasCodeBlocks'],
  ['pre', 'hasCodeBlocks'],
  ['table', 'hasTables'],
  ['ul', 'hasLists'],
  ['ol', 'hasLists'],
  ['a', 'hasLinks']
])

export function isCommentBlock(node: Nodes | Region): node is Block {
  if (node.type !== 'block') return false
  const {marker, implicit} = node.data ?? {}
  return marker ? marker.syntax === commentGrammar.name : Boolean(implicit) && node.name === 'custom-block'
}

export function typeOf(block: Block): BlockType {
  return block.name === 'custom-block' ? 'customBlock' : 'block'
}

export function factsOf(block: Block, {source, definitions}: BlockContext): BlockFacts {
  const position = positionOf(block)
  const metadata: BlockMetadata = {
    lineCount: position ? position.end.line - position.start.line + 1 : 0,
    hasImages: false,
    hasVideos: false,
    hasCodeBlocks: false,
    hasTables: false,
    hasLists: false,
    hasLinks: false,
    wordCount: 0,
    characterCount: 0
  }
  const mediaItems: MediaItem[] = []
  const mediumIn = htmlMediaFinder()

  function add(medium: Medium | undefined, {position}: Nodes, owner: Block): void {
    if (!medium) return
    mediaItems.push({
      ...medium,
      blockId: owner.id ?? '',
      blockType: typeOf(owner),
      ...(position && {position})
    })
  }

  function meet(tag: Tag, node: Nodes, owner: Block): void {
    const flag = tag.attributes && tagFlags.get(tag.name)
    if (flag) metadata[flag] = true
    add(mediumIn(tag), node, owner)
  }

  const stack: [Nodes, Block][] = [[block, block]]
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    const [node, around] = entry
    const owner = isCommentBlock(node) ? node : around
    const flag = nodeFlags.get(node.type)
    if (flag) metadata[flag] = true
    if (node.type === 'text' || node.type === 'html') {
      const html = node.type === 'html' ? htmlOf(node) : undefined
      metadata.characterCount += node.value.length
      metadata.wordCount += (html?.text ?? node.value).match(/\S+/g)?.length ?? 0
      for (const tag of html?.tags ?? []) meet(tag, node, owner)
    } else if (node.type === 'image' || node.type === 'imageReference') {
      add(markdownImage(node, definitions), node, owner)
    } else if (node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement') {
      meet(asTag(node), node, owner)
    } else if (node.type === 'paragraph' || node.type === 'heading') {
      metadata.hasTables ||= holdsPipeTable(node, source)
    }
    if ('children' in node)
      for (let index = node.children.length; index--; ) stack.push([node.children[index] as Nodes, owner])
  }
  return {title: titleOf(block.children), mediaItems, metadata, ...(block.data?.implicit && {isOrphan: true})}
}

/** A node in nested blocks is met once for each. */
const readings = new WeakMap<Html, {value: string} & ReturnType<typeof readHtml>>()

function htmlOf(node: Html): ReturnType<typeof readHtml> {
  const known = readings.get(node)
  const reading = known?.value === node.value ? known : {value: node.value, ...readHtml(node.value)}
  readings.set(node, reading)
  return reading
}

/** MDX has elements in place of HTML. An expression has no value before the page runs. */
function asTag({name, attributes}: MdxJsxFlowElement | MdxJsxTextElement): Tag {
  const literal = attributes.flatMap((attribute): [string, string][] =>
    attribute.type === 'mdxJsxAttribute' && typeof attribute.value === 'string'
      ? [[attribute.name, attribute.value]]
      : []
  )
  return {name: name ?? '', attributes: new Map(literal)}
}

/** Whether GFM would find a table in what CommonMark took for text. */
export function holdsPipeTable(node: Paragraph | Heading, source: string): boolean {
  const {position} = node
  if (position && position.start.line === position.end.line) return false
  const text = position ? source.slice(position.start.offset, position.end.offset) : textOf(node)
  if (!text.includes('|')) return false
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[\s>]+/, ''))
  return lines.some((line, index) => index > 0 && startsTable(lines[index - 1] ?? '', line))
}
