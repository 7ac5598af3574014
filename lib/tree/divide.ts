import type {Nodes, RootContent} from 'mdast'
import {originOf} from '../messages/origin.js'
import {type Block, isRegion, type Part, type RawBlock, type Region} from './nodes.js'
import {span} from './positions.js'
import {containers, isPreamble} from './walk.js'

type Divider = Exclude<Region, RawBlock>

const ranks = {section: 0, typedBlock: 1, part: 2} as const

/** Regions with no end marker nest by rank: a section holds typed blocks, and either holds parts. */
function rankOf(node: Nodes | undefined): number | undefined {
  if (!node || !isRegion(node)) return undefined
  if (node.type === 'section' || node.type === 'part') return ranks[node.type]
  const isTyped = node.type === 'rawBlock' || (node.type === 'block' && node.data?.marker)
  return isTyped && !node.data?.marker?.close ? ranks.typedBlock : undefined
}

/** An imported raw block stays inside the block or part around it, as a code fence would. It ends only a block from its own file. */
function isImportedRawBlock(node: Nodes, divider: Nodes | undefined): boolean {
  const file = node.type === 'rawBlock' ? originOf(node)?.file : undefined
  return file !== undefined && file !== (divider && originOf(divider)?.file)
}

/** Fills the empty sections, typed blocks and parts among `nodes` with what follows each. */
export function divide(nodes: RootContent[], rank: number = ranks.section): RootContent[] {
  if (rank > ranks.part) return nodes
  if (!nodes.some((node) => rankOf(node) === rank)) return divide(nodes, rank + 1)

  const runs: {divider?: RootContent; content: RootContent[]}[] = [{content: []}]
  for (const node of nodes) {
    if (rankOf(node) === rank && !isImportedRawBlock(node, runs.at(-1)?.divider))
      runs.push({divider: node, content: []})
    else runs.at(-1)?.content.push(node)
  }
  return runs.flatMap(({divider, content}) => {
    if (!divider && rank === ranks.part) return firstPart(content)
    const children = divide(content, rank + 1)
    if (!divider) return children
    return divider.type === 'rawBlock' ? afterRaw(divider, children) : [fill(divider as Divider, children)]
  })
}

/** In Markdown, a raw block runs up to the next marker. The page's text after an imported one therefore gets a block of its own. */
function afterRaw(raw: RawBlock, children: RootContent[]): RootContent[] {
  const syntax = originOf(raw) && raw.data?.marker?.syntax
  if (!syntax || children.length === 0) return [raw, ...children]
  const data = {marker: {syntax, open: ''}}
  const block: Block = {type: 'block', name: 'markdown', attributes: {}, data, children: []}
  return [raw, fill(block, children)]
}

function fill(divider: Divider, children: RootContent[]): Divider {
  divider.children = children as Divider['children']
  const end = span(children).position?.end
  if (divider.position && end && end.line >= divider.position.end.line)
    divider.position = {...divider.position, end}
  return divider
}

/** Makes a part of the text before the first separator. That part has no marker of its own. */
function firstPart(content: RootContent[]): RootContent[] {
  const preamble = content.splice(0, content[0] && isPreamble(content[0]) ? 1 : 0)
  const part: Part = {type: 'part', attributes: {}, children: content as Part['children'], ...span(content)}
  return [...preamble, part]
}

/**
 * Divides again after imports, so that an imported section or separator acts as it would if it were written there.
 */
export function redivide(tree: Nodes): void {
  for (const parent of containers(tree)) {
    if (rankOf(parent) === undefined && parent.children.some((node) => rankOf(node) !== undefined)) {
      parent.children = divide(flatten(parent.children)) as never
    }
  }
}

function flatten(nodes: RootContent[]): RootContent[] {
  return nodes.flatMap((node) => {
    if (rankOf(node) === undefined || !isRegion(node) || node.type === 'rawBlock') return [node]
    const content = flatten(node.children.splice(0))
    return node.type === 'part' && !node.data?.marker ? content : [node, ...content]
  })
}

export const cannotBeSplit: ReadonlySet<string> = new Set(['blockquote', 'listItem', 'footnoteDefinition'])
