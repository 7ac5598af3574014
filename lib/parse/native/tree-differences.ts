import type {ListItem, Parents, Root} from 'mdast'
import {endOf} from '../../tree/positions.js'
import {blockDifferences} from './block-differences.js'
import {directiveDifferences} from './directive-differences.js'
import type {Features} from './features.js'
import {inlineDifferences} from './inline-differences.js'
import {mayMissReferences} from './link-differences.js'
import type {Difference, Differences, Surroundings} from './surroundings.js'

const differences: Differences = {...blockDifferences, ...inlineDifferences, ...directiveDifferences}
const deepest = 200

/**
 * Says whether a tree from the native parser is certain to be remark's, after one correction to task lists.
 *
 * The two parsers were compared on random texts. Each kind of difference that turned up has a rule, by node type, which
 * describes it generously: a page that is wrongly left to remark costs only time.
 */
export function reconcile(tree: Root, text: string, features: Features): boolean {
  function agrees(around: Surroundings, depth: number): boolean {
    const {parent} = around
    for (const node of parent.children) {
      const differs = differences[node.type] as Difference | undefined
      // remark finds some links only in the finished text, and those have no position.
      if (!node.position || differs?.(node, around)) return false
      // An address can run on past the end of its cell.
      if (node.type === 'link' && endOf(node) > endOf(parent)) return false
      if (node.type === 'listItem' && node.checked !== null && !startAtBox(node, text)) return false
      if ('children' in node && (depth > deepest || !agrees(inside(node, around), depth + 1))) return false
      around.index++
    }
    return true
  }
  if (tree.children.some(({type}) => type === 'definition') && mayMissReferences(tree, text)) return false
  return agrees(
    {
      text,
      features,
      parent: tree,
      index: 0,
      block: tree,
      isContained: false,
      isQuoted: false,
      isInLink: false
    },
    0
  )
}

function inside(parent: Parents, around: Surroundings): Surroundings {
  const {type} = parent
  return {
    text: around.text,
    features: around.features,
    parent,
    index: 0,
    block:
      type === 'paragraph' || type === 'heading' || type === 'tableCell' || type === 'leafDirective'
        ? parent
        : around.block,
    isContained:
      around.isContained ||
      type === 'listItem' ||
      type === 'blockquote' ||
      type === 'footnoteDefinition' ||
      type === 'containerDirective',
    isQuoted: around.isQuoted || type === 'blockquote',
    isInLink: around.isInLink || type === 'link' || type === 'linkReference'
  }
}

/** In remark, a task's paragraph starts at its box unless it starts with text. */
function startAtBox({children: [first]}: ListItem, text: string): boolean {
  const start = first?.position?.start
  if (first?.type !== 'paragraph' || start?.offset === undefined) return false
  if (!/^\[[ xX]\] $/.test(text.slice(start.offset - 4, start.offset))) return false
  if (first.children[0]?.type !== 'text') {
    start.column -= 4
    start.offset -= 4
  }
  return true
}
