import type {Heading, Nodes, Paragraph} from 'mdast'
import {deepestRegion} from '../markers/group.js'
import type {Origin} from '../messages/origin.js'
import {error} from '../messages/problem.js'
import {copyPosition} from '../tree/positions.js'
import {ImportLimitError} from './importer.js'
import {startsLikeRow} from './rows.js'

/** What a node costs besides its text. */
export const nodeSize = 100

/** Counts what a page imports, and throws before more than the limit is allocated. */
export class Budget {
  #spent = 0
  readonly #limit: number

  constructor(limit: number) {
    this.#limit = limit
  }

  readonly charge = (text: string): string => {
    this.spend(text.length)
    return text
  }

  spend(size: number): void {
    this.#spent += size
    if (this.#spent <= this.#limit) return
    const reason = `Cannot import more into this page, which expands past the limit of ${this.#limit} (\`maxPageSize\`: characters, and ${nodeSize} for each node)`
    throw new ImportLimitError(error('import-size', reason))
  }
}

/** Every later step of a pipeline walks the tree by recursion, so an import may not make it deeper than this. */
const deepestNode = 500

/** How many nodes are around a place on the page, and how many of those are regions between two markers. */
export interface Nesting {
  nodes: number
  regions: number
}

export const atTopLevel: Nesting = {nodes: 0, regions: 0}

export function nestingInside(node: Nodes, {nodes, regions}: Nesting): Nesting {
  return {nodes: nodes + 1, regions: regions + Number(node.type === 'block' || node.type === 'segment')}
}

/** What a copy needs to know if it goes into another file. */
export interface Move {
  file: string
  via: Origin['via']
  budget: Budget
  /** This is filled with the copy of each heading. */
  headings: Map<Heading, Heading>
  /** This is filled with the copy of each paragraph that starts like a table's row. */
  rowParagraphs: Map<Paragraph, Paragraph>
}

/** Makes a copy that shares nothing with `node`. With `move`, each position becomes an origin. */
export function copyNode<Node extends Nodes>(node: Node, move?: Move, around = atTopLevel): Node {
  const inside = 'children' in node ? nestingInside(node, around) : around
  if (around.nodes > deepestNode) {
    const reason = `Cannot import content that would be nested more than ${deepestNode} levels deep`
    throw new ImportLimitError(error('import-depth', reason))
  }
  if (move && inside.regions > deepestRegion) {
    const reason = `Cannot import a region that would be inside ${deepestRegion} others, expected no deeper nesting`
    throw new ImportLimitError(error('region-depth', reason))
  }
  move?.budget.spend(nodeSize)
  const copy: Record<string, unknown> = {}
  for (const key in node) {
    const value: unknown = node[key]
    if (key === 'children') copy[key] = (value as Nodes[]).map((child) => copyNode(child, move, inside))
    else if (key !== 'position') copy[key] = copyValue(value, move)
  }
  const position = node.position && copyPosition(node.position)
  if (move) {
    copy.data = Object.assign(copy.data ?? {}, {origin: {file: move.file, position, via: move.via}})
    if (node.type === 'heading') move.headings.set(node, copy as unknown as Heading)
    else if (startsLikeRow(node)) move.rowParagraphs.set(node, copy as unknown as Paragraph)
  } else if (position) copy.position = position
  return copy as Node
}

/** Copies a field of a node, such as its attributes, its data or a JavaScript tree. */
function copyValue(value: unknown, move: Move | undefined): unknown {
  if (typeof value === 'string') move?.budget.spend(value.length)
  if (typeof value !== 'object' || value === null) return value
  move?.budget.spend(nodeSize / 4)
  if (Array.isArray(value)) return value.map((item) => copyValue(item, move))
  if (value instanceof Date || value instanceof Map || value instanceof Set) return structuredClone(value)
  const type = (value as {type?: unknown}).type
  const isSyntax = typeof type === 'string' && (type.startsWith('mdxJsx') || 'range' in value)
  if (!isSyntax && Object.getPrototypeOf(value) !== Object.prototype) return value
  const entries = Object.entries(value).filter(
    ([key]) => !(move && isSyntax && (key === 'position' || key === 'loc'))
  )
  return Object.fromEntries(entries.map(([key, item]) => [key, copyValue(item, move)]))
}
