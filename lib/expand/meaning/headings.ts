import type {Heading, RootContent} from 'mdast'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {headingsIn, readHeading} from '../../tree/headings.js'
import {isRegion} from '../../tree/nodes.js'
import {descendants} from '../../tree/walk.js'
import type {Selection} from '../importer.js'
import {isShown, withoutRegions} from './shown.js'

type Depth = Heading['depth']

/** Gives the depth of the heading above a selection, as the imports inside it must see it before it is shifted. */
export function depthInside(nodes: RootContent[], shift: Selection['shift'], above: number): number {
  if (typeof shift !== 'string') return above - (shift ?? 0)
  return (shallowest(headingsIn(nodes)) ?? above + 1) - 1
}

/** Depths may leave the range from 1 to 6 here, so that nested shifts add up. `clampHeadings` comes last. */
export function shiftHeadings(nodes: RootContent[], shift: Selection['shift'], above: number): void {
  if (!shift) return
  const headings = headingsIn(nodes)
  if (shift === 'balance') {
    const parents: number[] = []
    for (const heading of headings) {
      while ((parents.at(-1) ?? Number.NEGATIVE_INFINITY) >= heading.depth) parents.pop()
      heading.depth = (above + parents.push(heading.depth)) as Depth
    }
    return
  }
  const steps = shift === 'auto' ? above + 1 - (shallowest(headings) ?? 0) : shift
  for (const heading of headings) heading.depth = (heading.depth + steps) as Depth
}

/** Moves each depth into the range from 1 to 6, and returns a warning about the first that was outside it. */
export function clampHeadings(nodes: RootContent[]): Problem | undefined {
  let problem: Problem | undefined
  for (const heading of headingsIn(nodes)) {
    const {depth} = heading
    if (depth >= 1 && depth <= 6) continue
    heading.depth = depth < 1 ? 1 : 6
    problem ??= warning(
      'heading-depth',
      `Unexpected depth ${depth} for the imported heading ${quote(readHeading(heading).title)}, which gets depth ${heading.depth}, expected 1 to 6`
    )
  }
  return problem
}

/** Finds the heading that nodes start with. It may be inside a region, and below badges or a logo. */
export function titleOf(nodes: readonly RootContent[]): Heading | undefined {
  const first = withoutRegions(nodes).find((node) => node.type === 'heading' || showsText(node))
  return first?.type === 'heading' ? first : undefined
}

/** Gives the nodes without one heading, and changes none of them. */
export function withoutHeading(nodes: readonly RootContent[], heading: Heading): RootContent[] {
  return nodes.flatMap((node) => {
    if (node === heading) return []
    if (!isRegion(node) || node.type === 'rawBlock') return node
    return {...node, children: withoutHeading(node.children, heading) as typeof node.children}
  })
}

/** Whether a reader would see something other than images for this block. */
function showsText(block: RootContent): boolean {
  if (!isShown(block)) return false
  if (!/^(?:paragraph|html|mdxJsx)/.test(block.type)) return true
  return descendants([block]).some((node) => {
    if (!('value' in node) || !isShown(node)) return false
    const text =
      node.type === 'html' ? node.value.replace(/<!--[\s\S]*?-->|<[^<>]*>|&nbsp;/g, '') : node.value
    // Badges are often kept apart by `|` or `·`.
    return /[\p{L}\p{N}]/u.test(text)
  })
}

function shallowest(headings: Heading[]): number | undefined {
  return headings.reduce<number | undefined>((least, {depth}) => Math.min(least ?? depth, depth), undefined)
}
