/**
 * `<!-- #region x -->` and `<!-- ANCHOR: x -->` give an address to the text up to their end comment. They make no node,
 * so a page that has them keeps its ordinary tree. They are found in that tree, where code is text and overlays have
 * been applied, and the content between two of them is cut out of it. The comments need not be siblings: a list or a
 * paragraph that is partly between them is copied with only that part of its children.
 */

import type {Nodes, PhrasingContent, Root, RootContent} from 'mdast'
import {lastAtMost} from '../text/positions.js'
import {
  type CommentRegions,
  pairRegionComments,
  type RegionComment,
  readRegionComment,
  stretchesOf
} from '../text/region-comments.js'
import {groupBy} from '../values/group.js'
import {perObject} from '../values/per-object.js'
import {layoutOf} from './layout.js'
import {isRegion} from './nodes.js'
import {span} from './positions.js'
import {descendants, isContainer} from './walk.js'

/** A region comment, which is the text from `from` to `to` in a node's value. One HTML node may hold several. */
interface Site {
  node: RootContent & {value: string}
  from: number
  to: number
  comment: RegionComment
}

/** Matches a comment, or else an element in which a comment is an example. */
const htmlComment = /(<!--[\s\S]*?(?:-->|$))|<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\2>|$)/gi

const sitesOf = perObject((tree: Root) =>
  descendants(tree.children).flatMap((node): Site[] => {
    if (node.type === 'mdxFlowExpression' || node.type === 'mdxTextExpression') {
      const comment = readRegionComment(`{${node.value.trim()}}`)
      return comment ? [{node, from: 0, to: node.value.length, comment}] : []
    }
    if (node.type !== 'html') return []
    return [...node.value.matchAll(htmlComment)].flatMap(({1: text = '', index}) => {
      const comment = readRegionComment(text)
      return comment ? {node, from: index, to: index + text.length, comment} : []
    })
  })
)

/** Gives the regions that comments mark in a tree. */
export const commentRegionsIn: (tree: Root) => CommentRegions = perObject((tree: Root) =>
  pairRegionComments(sitesOf(tree).map(({comment}) => comment))
)

/** Gives the blocks in all stretches of one name, without the region comments among them. It changes no node. */
export function nodesInCommentRegion(tree: Root, name: string): RootContent[] {
  const regions = commentRegionsIn(tree)
  const sites = sitesOf(tree)
  return stretchesOf(regions, name).flatMap(([start, end]) =>
    cutOut(
      tree,
      sites.slice(start, end + 1).filter((_, index) => regions.markers.has(start + index))
    )
  )
}

/** Cuts out what is between the first and the last of `sites`. */
function cutOut(tree: Root, sites: Site[]): RootContent[] {
  const layout = layoutOf(tree)
  const [first, last] = [sites[0], sites.at(-1)] as [Site, Site]
  const [from, to] = [layout(first.node).start, layout(last.node).start]
  const byNode = groupBy(sites, ({node}): Nodes => node)
  const aroundSites = new Set<Nodes>()
  for (const {node} of sites)
    for (let step = layout(node).parent; !aroundSites.has(step); step = layout(step).parent)
      aroundSites.add(step)

  const cutValue = (node: Site['node'], own: Site[]): RootContent[] => {
    const bounds = [0, ...own.flatMap((site) => [site.from, site.to]), node.value.length]
    const kept = bounds.slice(node === first.node ? 2 : 0, node === last.node ? -2 : undefined)
    const pieces = kept.map((start, index) => (index % 2 ? '' : node.value.slice(start, kept[index + 1])))
    // A comment that stood alone on a line must not leave a blank one, which would end the HTML.
    const value = pieces
      .reduce((text, piece) => (/^[ \t]*\r?\n/.test(piece) ? text.trimEnd() : text) + piece, '')
      .trim()
    return value ? [{type: 'html', value}] : []
  }
  const cutChildren = (parent: Nodes): RootContent[] => {
    const all: RootContent[] = 'children' in parent ? parent.children : []
    const [low = 0, high = 0] = [from, to].map((bound) =>
      lastAtMost(all, bound, (node) => layout(node).start)
    )
    const children = all.slice(Math.max(low, 0), high + 1).flatMap(cut)
    return /^(?:paragraph|heading|tableCell)$/.test(parent.type) ? trimmed(children) : children
  }
  const cut = (node: RootContent): RootContent[] => {
    const {start, end} = layout(node)
    if (end <= from || start > to) return []
    const own = byNode.get(node)
    if (own) return cutValue(node as Site['node'], own)
    if (!aroundSites.has(node)) return [node]
    const children = cutChildren(node)
    const isWhole = start > from && end <= to
    if (isWhole) return [{...node, children} as RootContent]
    if (children.length === 0 || isRegion(node)) return children
    return [{...node, children, position: span(children).position} as RootContent]
  }

  let common = layout(first.node).parent
  while (layout(common).end <= to) common = layout(common).parent
  // Items and cells cannot stand without their list or table.
  if (common.type === 'tableRow') common = layout(common).parent
  if (common.type === 'list' || common.type === 'table') return cut(common)
  const children = cutChildren(common)
  const isText = (node: Nodes): boolean =>
    !isContainer(node) || (node !== tree && isText(layout(node).parent))
  if (!isText(common) || children.length === 0) return children
  return [{type: 'paragraph', children: trimmed(children) as PhrasingContent[], ...span(children)}]
}

/** Removes the spaces that stood between a comment and the text at either end. */
function trimmed(nodes: RootContent[]): RootContent[] {
  return nodes.flatMap((node, index) => {
    if (node.type !== 'text') return node
    const start = index === 0 ? node.value.trimStart() : node.value
    const value = index === nodes.length - 1 ? start.trimEnd() : start
    if (value === node.value) return node
    return value ? {...node, value} : []
  })
}
