import {toString as textOf} from 'mdast-util-to-string'
import {type Check, inLines} from '../../markers/damage.js'

/** `±name` twice in running text, once at the start or the end of a paragraph, or as a table's row. */
const joinedSegments: Check = (subject) => {
  const counts = new Map<string, number>()
  for (const {node} of subject.prose) {
    for (const [found] of textOf(node).matchAll(/(?<!\S)±[\p{L}_$][\p{L}\p{N}_$.-]*(?!\S)/gu))
      counts.set(found, (counts.get(found) ?? 0) + 1)
  }
  return inLines(/^±\S+|(?<!\S)±\S+$/, (line, found, {node, lines}) => {
    const isAtEdge = line.startsWith(found) ? line === lines[0]?.text : line === lines.at(-1)?.text
    return isAtEdge && (counts.get(found) ?? 0) > 1 && (line !== found || node.type === 'tableCell')
  })(subject)
}

export const segmentChecks = [joinedSegments]
