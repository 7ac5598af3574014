import type {Heading, Nodes, Root, RootContent} from 'mdast'
import {ImportError} from '../../expand/importer.js'
import {error} from '../../messages/problem.js'
import {quote, reasonOf} from '../../messages/wording.js'
import {nodesAt} from '../../tree/address.js'
import {layoutOf} from '../../tree/layout.js'
import {isRegion} from '../../tree/nodes.js'
import {isContainer} from '../../tree/walk.js'
import {query} from './query.js'

/** remark-extend's selectors leave values with spaces unquoted. */
const unquoted = /"[^"]*"|'[^']*'|\[([\w-]+[~^$*|]?=)([^\]"']*)\]/g

/** Gives the matches in the order of the text, and throws if there is none. `name` is the file's, for messages. */
export function matches(tree: Root, selector: string, name: string, after?: Nodes): Nodes[] {
  const layout = layoutOf(tree)
  const found = allMatches(tree, selector).filter(
    (node) => !after || layout(node).start > layout(after).start
  )
  if (found.length > 0) return found
  const reason = `Cannot find a node for the selector ${quote(selector)} in ${quote(name)}${after ? ', after the start' : ''}`
  throw new ImportError(error('import-selector', reason))
}

function allMatches(tree: Root, selector: string): Nodes[] {
  if (selector.trim() === ':scope:last-child') return tree.children.slice(-1)
  const quoted = selector.replace(unquoted, (all, key?: string, value?: string) =>
    key ? `[${key}"${value}"]` : all
  )
  try {
    return query(tree, quoted)
  } catch (thrown) {
    throw new ImportError(
      error('import-selector', `Cannot use the selector ${quote(selector)}: ${reasonOf(thrown)}`)
    )
  }
}

export function precedes(tree: Root, left: Nodes, right: Nodes): boolean {
  return layoutOf(tree)(left).start < layoutOf(tree)(right).start
}

/**
 * Gives the blocks from `start` up to `end`. A region that is partly inside gives that part of its content. Any other
 * block is taken whole or not at all. It is left out if it holds `end`, and also if it holds `start`, unless `withStart`.
 */
export function between(tree: Root, start: Nodes, end: Nodes | undefined, withStart: boolean): RootContent[] {
  const layout = layoutOf(tree)
  const from = layout(start).start
  const to = end ? layout(end).start : Number.POSITIVE_INFINITY
  const cut = (node: RootContent): RootContent[] => {
    const place = layout(node)
    if (place.end <= from || place.start >= to) return []
    if (place.start >= from && place.end <= to) return [node]
    const holdsBoth = withStart && place.start < from && place.end > to && isContainer(node)
    if (node.type === 'list' && holdsBoth) {
      const items = node.children.flatMap(cut)
      return items.every((item) => item.type === 'listItem') ? [{...node, children: items}] : items
    }
    if ((isRegion(node) || holdsBoth) && 'children' in node) return node.children.flatMap(cut)
    return withStart && place.end <= to ? [node] : []
  }
  return tree.children.flatMap(cut)
}

/** Gives for each match the smallest block around it that can stand alone. A heading brings its section. */
export function blocksOf(tree: Root, found: Nodes[]): RootContent[] {
  const layout = layoutOf(tree)
  const blocks: RootContent[] = []
  let done = 0
  let lastList: Nodes | undefined
  for (let node of found) {
    if (node.type === 'root') return tree.children
    while (!isContainer(layout(node).parent) || isInline(layout(node).parent)) node = layout(node).parent
    const {start, end, parent, index} = layout(node)
    if (start < done || node.type === 'root') continue
    const last = blocks.at(-1)
    const section = node.type === 'heading' ? sectionOf(node, parent, index) : [node]
    if (node.type !== 'listItem' || parent.type !== 'list') for (const block of section) blocks.push(block)
    else if (parent === lastList && last?.type === 'list') last.children.push(node)
    else blocks.push({...parent, children: [node]})
    lastList = parent
    done = Math.max(end, layout(section.at(-1) ?? node).end)
  }
  return blocks

  function isInline(node: Nodes): boolean {
    for (let step = node; step !== tree; step = layout(step).parent) if (!isContainer(step)) return true
    return false
  }
}

/** `nodesAt` searches all that it is given, so it gets only the siblings up to the next heading that ends the section. */
function sectionOf(heading: Heading, parent: Nodes, index: number): RootContent[] {
  const siblings: RootContent[] = 'children' in parent ? parent.children : []
  const ends = (node: RootContent | undefined) =>
    !node || (node.type === 'heading' && node.depth <= heading.depth)
  let end = index + 1
  while (!ends(siblings[end])) end++
  return nodesAt({type: 'root', children: siblings.slice(index, end)}, heading)
}
