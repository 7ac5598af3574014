import {groupBy, pairByKey} from '../../values/group.js'
import {isHeading, type PageBlock, textOf} from '../page/block.js'
import {fingerprintIn, ownName} from '../page/identity.js'
import type {Old} from '../stored/outline.js'
import type {Matches} from './matches.js'

/** The heading that each old heading became, renamed or not, given the units that are matched so far. */
export function matchSections(matches: Matches): Map<Old, PageBlock> {
  const {olds, news, now, page} = matches
  const sections = new Map<Old, PageBlock>()
  const taken = new Set<PageBlock>()
  const link = (old: Old, block: PageBlock | undefined): void => {
    if (!block || sections.has(old) || taken.has(block)) return
    sections.set(old, block)
    taken.add(block)
  }
  const [ours, theirs] = [olds.units.filter(isHeading), news.units.filter(isHeading)]
  for (const old of ours) link(old, now.get(old))
  if (sections.size === ours.length) return sections
  const pair = (
    left: (old: Old) => string | undefined,
    right: (block: PageBlock) => string | undefined,
    demand: 'equal' | 'any'
  ): void => {
    const [free, open] = [
      ours.filter((old) => !sections.has(old)),
      theirs.filter((block) => !taken.has(block))
    ]
    for (const [old, block] of pairByKey(free, open, left, right, demand)) link(old, block)
  }

  pair(
    (old) => ownName(old.kind, old.text ?? ''),
    (block) => ownName(block.kind, textOf(page, block)),
    'equal'
  )

  // An old heading is matched to the one that most of its blocks now stand under.
  for (const [heading, units] of groupBy(olds.units, (old) =>
    now.has(old) ? olds.headingOf(old) : undefined
  )) {
    const votes = [...groupBy(units, (old) => news.headingOf(now.get(old) as PageBlock))].sort(
      (a, b) => b[1].length - a[1].length
    )
    const [winner, supporters = []] = votes[0] ?? []
    if (supporters.length * 2 > units.length) link(heading, winner)
  }

  // Equal headings under one parent, then a renamed heading by its place, shallow ones first.
  const nextOf = new Map<PageBlock | undefined, PageBlock | undefined>(
    [undefined, ...theirs].map((block, index) => [block, theirs[index]])
  )
  for (const kind of new Set(ours.map((old) => old.kind).sort())) {
    const parentOf = (old: Old): number | undefined => {
      const heading = olds.headingOf(old)
      return heading && !sections.has(heading) ? undefined : news.indexOf(heading && sections.get(heading))
    }
    const left = (old: Old): string | undefined =>
      old.kind === kind ? `${parentOf(old)} ${fingerprintIn(old.id)}` : undefined
    pair(left, (block) => `${news.indexOf(news.headingOf(block))} ${fingerprintIn(block.id)}`, 'equal')
    const prints = new Set(ours.filter((old) => !sections.has(old)).map((old) => fingerprintIn(old.id)))
    const present = new Set(
      theirs.filter((block) => !taken.has(block)).map((block) => fingerprintIn(block.id))
    )
    pair(
      (old) => (old.kind === kind && !present.has(fingerprintIn(old.id)) ? `${parentOf(old)}` : undefined),
      (block) =>
        block.kind === kind && !prints.has(fingerprintIn(block.id))
          ? `${news.indexOf(news.headingOf(block))}`
          : undefined,
      'equal'
    )
  }
  for (const [index, old] of ours.entries()) {
    const before = ours[index - 1]
    const candidate = before && !sections.has(before) ? undefined : nextOf.get(before && sections.get(before))
    if (candidate && fingerprintIn(candidate.id) === fingerprintIn(old.id)) link(old, candidate)
  }
  return sections
}
