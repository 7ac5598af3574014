import type {Root} from 'mdast'
import {lineAndColumn, type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {Region} from './nodes.js'
import {regionsIn} from './walk.js'

export function repeatedIds(tree: Root): Problem[] {
  const firsts = new Map<string, Region>()
  const problems: Problem[] = []
  for (const region of regionsIn(tree)) {
    if (region.id === undefined) continue
    const first = firsts.get(region.id)
    if (!first) {
      firsts.set(region.id, region)
      continue
    }
    const reason = `Unexpected second region with the id ${quote(region.id)}, expected each id once; the address leads to the ${first.type} at ${lineAndColumn(first.position)}`
    problems.push({
      ...warning('repeated-id', reason, region.position),
      other: {reason: 'The first is here', place: first.position}
    })
  }
  return problems
}
