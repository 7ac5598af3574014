import type {Heading, RootContent} from 'mdast'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {headingsIn, readHeading} from '../../tree/headings.js'
import {isRegion} from '../../tree/nodes.js'
import {isContent} from '../../tree/walk.js'
import type {Selection} from '../importer.js'

type Depth = Heading['depth']

/** The heading that the selection's nested imports find above them, in the selection's depths before its shift. */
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

/** Returns a warning about the first heading that was out of range. */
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

/** The nodes without the heading that they start with, which may be inside a region. */
export function withoutHeading(nodes: readonly RootContent[]): readonly RootContent[] {
  const index = nodes.findIndex(isContent)
  const first = nodes[index]
  if (first?.type === 'heading') return nodes.toSpliced(index, 1)
  if (!first || !isRegion(first) || first.type === 'rawBlock') return nodes
  return nodes.with(index, {...first, children: withoutHeading(first.children) as typeof first.children})
}

function shallowest(headings: Heading[]): number | undefined {
  return headings.reduce<number | undefined>((least, {depth}) => Math.min(least ?? depth, depth), undefined)
}
