/**
 * unist-util-select takes quadratic time: for `a ~ b` it tries each later sibling once for every `a` above it, and it
 * compares each match with all earlier ones. So a selector is split at its commas and combinators. The library only
 * judges the simple selectors between those, and each combinator is applied here, in one pass over the nodes.
 */

import type {Nodes, Root} from 'mdast'
import {importTools} from '#import-tools'
import {layoutOf} from '../../tree/layout.js'
import {descendants} from '../../tree/walk.js'

/** A simple selector, and the combinator before it. That is empty for a descendant. */
interface Step {
  combinator: string
  selector: string
}

const token = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\[\da-f]{1,6} ?|\\.|./gis
/** These look at a node's place, so they must be given the whole tree. */
const needsTree = /:(?:root|scope|first|last|nth|only)/i

/** Gives the nodes that match a selector, in the order of the text. It throws if the selector is invalid. */
export function query(tree: Root, selector: string): Nodes[] {
  const {matches, selectAll} = importTools.select()
  selectAll(selector, {type: 'root', children: []} as Root)
  const layout = layoutOf(tree)
  const nodes: Nodes[] = [tree, ...descendants(tree.children)]

  const passing = (candidates: Nodes[], simple: string): Nodes[] => {
    if (needsTree.test(simple)) {
      const found = new Set(selectAll(simple, tree))
      return candidates.filter((node) => found.has(node))
    }
    const [, type, rest] = /^([a-z]+)($|[[:])/i.exec(simple) ?? []
    const typed = type ? candidates.filter((node) => node.type === type) : candidates
    return type && !rest ? typed : typed.filter((node) => matches(simple, node))
  }
  const related = (from: ReadonlySet<Nodes | undefined>, combinator: string): Nodes[] => {
    // A parent and an earlier sibling come before a node, so what they reach is known by its turn.
    const reached = new Set<Nodes | undefined>()
    const isChained = combinator === '' || combinator === '~'
    for (const node of nodes.slice(1)) {
      const {parent, index} = layout(node)
      const previous = 'children' in parent ? parent.children[index - 1] : undefined
      const neighbour = combinator === '+' || combinator === '~' ? previous : parent
      if (from.has(neighbour) || (isChained && reached.has(neighbour))) reached.add(node)
    }
    return [...reached] as Nodes[]
  }

  const found = new Set<Nodes>()
  for (const [first, ...rest] of stepsOf(selector)) {
    let current = first ? passing(nodes, first.selector) : []
    for (const step of rest) current = passing(related(new Set(current), step.combinator), step.selector)
    for (const node of current) found.add(node)
  }
  return nodes.filter((node) => found.has(node))
}

/** Splits a valid selector into its alternatives, and each of those into steps. */
function stepsOf(selector: string): Step[][] {
  const alternatives: Step[][] = [[]]
  let depth = 0
  let combinator: string | undefined = ''
  for (const [text] of selector.matchAll(token)) {
    const steps = alternatives.at(-1) as Step[]
    if (depth === 0 && /^[\s,>+~]$/.test(text)) {
      if (text === ',') alternatives.push([])
      combinator = /[>+~]/.test(text) ? text : (combinator ?? '')
      continue
    }
    if (combinator !== undefined) steps.push({combinator, selector: ''})
    ;(steps.at(-1) as Step).selector += text
    combinator = undefined
    depth += Number(text === '(' || text === '[') - Number(text === ')' || text === ']')
  }
  return alternatives
}
