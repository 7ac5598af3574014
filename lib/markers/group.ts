import type {Root, RootContent} from 'mdast'
import type {} from 'remark-mdx'
import {visit} from 'unist-util-visit'
import {error, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {cannotBeSplit, divide} from '../tree/divide.js'
import {isRegion} from '../tree/nodes.js'
import {span} from '../tree/positions.js'
import {type Container, containers, isContainer} from '../tree/walk.js'
import type {SourceText} from './grammar.js'
import {type Item, isMarker, lift} from './lift.js'
import {crossedProblem, offsetOf, pair, type UnpairedMarker, unpairedProblems} from './pair.js'
import type {MarkerNode, SyntaxProblem} from './reader.js'

export interface Grouping {
  problems: SyntaxProblem[]
  /** Markers that turned out to be text, by offset, with what to say about each. */
  vetoes: Map<number, SyntaxProblem | undefined>
}

/** Every later step of a pipeline walks the tree by recursion. */
export const deepestRegion = 100

/** Turns the markers in a freshly parsed tree into regions. Text is searched only if `inText` says that it holds one. */
export function group(tree: Root, text: SourceText, inText: boolean): Grouping {
  const grouping: Grouping = {problems: [], vetoes: new Map()}
  const unpaired: UnpairedMarker[] = []
  const depths = new Map<unknown, number>()

  for (const parent of containers(tree)) {
    const depth = depths.get(parent) ?? 0
    if (!isRegion(parent)) {
      const items: Item[] = inText
        ? parent.children.flatMap((node) => lift(node, text.source))
        : parent.children
      if (items.some(isMarker))
        parent.children = nest(items, {parent, depth, text, grouping, unpaired}) as never
    }
    for (const child of parent.children) {
      if (isContainer(child))
        depths.set(child, depth + Number(child.type === 'block' || child.type === 'segment'))
      else if (inText && 'children' in child) markersToText(child, text, grouping)
    }
  }
  grouping.problems = grouping.problems.concat(unpairedProblems(unpaired))
  return grouping
}

interface NestingContext {
  parent: Container
  depth: number
  text: SourceText
  grouping: Grouping
  unpaired: UnpairedMarker[]
}

function nest(items: Item[], {parent, depth, text, grouping, unpaired}: NestingContext): RootContent[] {
  const {ends, crossed, alone} = pair(items.filter(isMarker))
  for (const crossing of crossed) grouping.problems.push(crossedProblem(crossing))
  const isAlone = new Set(alone)
  const open: {start: MarkerNode; siblings: RootContent[]}[] = []
  let nodes: RootContent[] = []
  let lastOpened: MarkerNode | undefined
  let refused = false

  for (const item of items) {
    const top = open.at(-1)
    if (!isMarker(item)) {
      nodes.push(item)
    } else if (top && ends.get(top.start) === item) {
      const region = Object.assign(toNode(top.start, item), {children: divide(nodes)})
      open.pop()
      nodes = top.siblings
      nodes.push(region)
    } else if (ends.has(item) && depth + open.length < deepestRegion) {
      open.push({start: item, siblings: nodes})
      nodes = []
      lastOpened = item
    } else if (item.marker.node.type === 'part' && !top && cannotBeSplit.has(parent.type)) {
      const reason = `Unexpected separator ${quote(item.value)} in a list item or quote, so it stays text, expected it on an unindented line of its own`
      grouping.vetoes.set(offsetOf(item), warning('marker-misplaced', reason, item.position))
      nodes.push(markerAsText(item, text.mdx, 'flow'))
    } else if (item.marker.role === 'divider' || item.marker.role === 'leaf') {
      nodes.push(toNode(item))
    } else {
      if (ends.has(item) && !refused) {
        refused = true
        const reason = `Unexpected region inside ${deepestRegion} others, expected no deeper nesting`
        grouping.problems.push({...error('region-depth', reason, item.position), grammar: item.grammar})
      } else if (isAlone.has(item) && item.marker.role === 'toggle') {
        const problem = item.marker.alone
        grouping.vetoes.set(offsetOf(item), problem && {...problem, place: item.position})
      } else if (isAlone.has(item)) {
        unpaired.push({node: item, end: parent.position?.end, lastOpened})
      }
      nodes.push(markerAsText(item, text.mdx, 'flow'))
    }
  }
  return divide(nodes)
}

export function toNode(start: MarkerNode, end?: MarkerNode): RootContent {
  const node = {...start.marker.node, ...span(end ? [start, end] : [start])}
  if (!isRegion(node)) return node
  const marker = {
    ...node.data?.marker,
    syntax: start.grammar.name,
    open: start.value,
    ...(end && {close: end.value})
  }
  return {...node, data: {...node.data, marker}}
}

/** A marker in a table cell, a link or emphasis cannot bound blocks. */
function markersToText(block: RootContent, text: SourceText, grouping: Grouping): void {
  visit(block, (node: Item, index, parent) => {
    if (!isMarker(node) || index === undefined || !parent) return
    const reason = `Unexpected marker ${quote(node.value)} inside a ${parent.type} node, where it has no effect, expected it on a line of its own`
    grouping.problems.push(warning('marker-misplaced', reason, node.position))
    parent.children[index] = markerAsText(node, text.mdx, 'text') as never
  })
}

/** What stands in the tree for a marker that has no effect, so that its text is not lost. */
export function markerAsText(
  {value, position, grammar}: MarkerNode,
  mdx: boolean,
  kind: 'flow' | 'text'
): RootContent {
  if (!grammar.inline) return {type: 'paragraph', children: [{type: 'text', value, position}], position}
  if (!mdx) return {type: 'html', value, position}

  // MDX has no HTML, and compiles an expression from its syntax tree.
  const text = value.replace(/^(?:<!--|\{\s*\/\*)|(?:-->|\*\/\s*\})$/g, '').replaceAll('*/', '* /')
  const estree = {type: 'Program', sourceType: 'module', body: [], comments: [{type: 'Block', value: text}]}
  const type = kind === 'flow' ? 'mdxFlowExpression' : 'mdxTextExpression'
  return {type, value: `/*${text}*/`, data: {estree}, position} as RootContent
}
