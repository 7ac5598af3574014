import type {Heading, Nodes} from 'mdast'
import type {Origin} from '../messages/origin.js'
import {error} from '../messages/problem.js'
import {copyPosition} from '../tree/positions.js'
import {ImportError, ImportLimitError} from './importer.js'

/** What a node costs besides its text. */
export const nodeSize = 100

/** Counts what a page imports before it is allocated. */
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

/** Every later step of a pipeline walks the tree by recursion. */
const deepestNode = 500

export interface Move {
  file: string
  via: Origin['via']
  budget: Budget
  /** Filled with the copy of each heading. */
  headings: Map<Heading, Heading>
}

/** A copy that shares nothing with `node`. With `move`, each position becomes an origin. */
export function copyNode<Node extends Nodes>(node: Node, move?: Move, depth = 0): Node {
  if (depth > deepestNode) {
    const reason = `Cannot import content that is nested more than ${deepestNode} levels deep`
    throw new ImportError(error('import-depth', reason))
  }
  move?.budget.spend(nodeSize)
  const copy: Record<string, unknown> = {}
  for (const key in node) {
    const value: unknown = node[key]
    if (key === 'children') copy[key] = (value as Nodes[]).map((child) => copyNode(child, move, depth + 1))
    else if (key !== 'position') copy[key] = copyValue(value, move)
  }
  const position = node.position && copyPosition(node.position)
  if (move) {
    copy.data = Object.assign(copy.data ?? {}, {origin: {file: move.file, position, via: move.via}})
    if (node.type === 'heading') move.headings.set(node, copy as unknown as Heading)
  } else if (position) copy.position = position
  return copy as Node
}

/** Attributes, data, JSX attributes and JavaScript trees. */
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
