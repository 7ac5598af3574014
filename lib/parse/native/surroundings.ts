import type {Literal, Nodes, Parents} from 'mdast'
import {endOf, startOf} from '../../tree/positions.js'
import type {Features} from './features.js'

/** Where a node stands in the tree from the native parser. */
export interface Surroundings {
  text: string
  features: Features
  parent: Parents
  index: number
  /** The paragraph, heading or cell that the node is in. For a block, this is the root. */
  block: Parents
  /** The node is in a quote, a list item, a footnote or a container directive. */
  isContained: boolean
  isQuoted: boolean
  isInLink: boolean
}

/** Whether remark may read this node, or the text around it, in another way. */
export type Difference<Node = Nodes> = (node: Node, around: Surroundings) => boolean

export type Differences = {[Type in Nodes['type']]?: Difference<Extract<Nodes, {type: Type}>>} & {
  math?: Difference<Literal & Nodes>
}

export function written(node: Nodes, {text}: Surroundings): string {
  return text.slice(startOf(node), endOf(node))
}

/** What stands before the node on its line. */
export function lineBefore(node: Nodes, {text}: Surroundings): string {
  return text.slice(startOf(node) - (node.position?.start.column ?? 1) + 1, startOf(node))
}

/** Whether a sticky pattern matches where the node starts. */
export function startsWith(pattern: RegExp, node: Nodes, {text}: Surroundings): boolean {
  pattern.lastIndex = startOf(node)
  return pattern.test(text)
}

/** Whether a sticky pattern matches where the node ends. */
export function isFollowedBy(pattern: RegExp, node: Nodes, {text}: Surroundings): boolean {
  pattern.lastIndex = endOf(node)
  return pattern.test(text)
}

export function lineCount({position}: Nodes): number {
  return position ? position.end.line - position.start.line + 1 : 0
}

/** Whether `below` starts on the line after the one where `above` ends. */
export function touches(above: Nodes | undefined, below: Nodes | undefined): boolean {
  return above?.position !== undefined && below?.position?.start.line === above.position.end.line + 1
}
