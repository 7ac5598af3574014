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

  const found = new Set<Nodes>()
  for (const [first, ...rest] of stepsOf(selector)) {
    let current = first ? passing(nodes, first.selector) : []
    for (const step of rest) current = passing(related(current, step.combinator, tree), step.selector)
    for (const node of current) found.add(node)
  }
  return nodes.filter((node) => found.has(node))
}

/** Gives the nodes that a combinator leads to from any of `starts`. Each is visited once, however many lead to it. */
function related(starts: Nodes[], combinator: string, tree: Root): Nodes[] {
  const layout = layoutOf(tree)
  const childrenOf = (node: Nodes): Nodes[] => ('children' in node ? node.children : [])
  const nextOf = (node: Nodes): Nodes[] => {
    if (combinator === '' || combinator === '>') return childrenOf(node)
    const {parent, index} = layout(node)
    return node === tree ? [] : childrenOf(parent).slice(index + 1, index + 2)
  }
  const reached = new Set(starts.flatMap(nextOf))
  // A set's loop also visits what is added while it runs.
  if (combinator === '' || combinator === '~')
    for (const node of reached) for (const next of nextOf(node)) reached.add(next)
  return [...reached]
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
