import type {Root} from 'mdast'
import type {Grammar} from '../markers/grammar.js'
import {placeOf} from '../markers/reader.js'
import {markersIn} from '../markers/walker/walk-lines.js'
import type {Problem} from '../messages/problem.js'
import {warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {frontMatterLines} from '../text/front-matter.js'
import {blocksIn} from '../tree/walk.js'

const causes = {
  parser: 'the parser takes no micromark extensions, expected `remark-parse`',
  elsewhere: 'the tree was parsed without this plugin, expected one processor to both parse and run it'
}

/** Finds the markers that a parser without our syntax has left as text, and reports the first of each syntax. */
export function unreadMarkers(
  tree: Root,
  source: string,
  grammars: readonly Grammar[],
  cause: keyof typeof causes
): Problem[] {
  const types = new Set<string>(blocksIn(tree).map(({type}) => type))
  const problems = new Map<string, Problem>()
  const frontMatterEnd = frontMatterLines(source)
  for (const {marker, grammar, line} of markersIn(source, grammars, {frontMatter: true})) {
    if (line.number <= frontMatterEnd || types.has(marker.node.type) || problems.has(grammar.name)) continue
    const reason = `Unexpected marker ${quote(marker.text)} that stays text, because ${causes[cause]}`
    problems.set(grammar.name, warning('marker-unread', reason, placeOf(line)))
  }
  return [...problems.values()]
}
