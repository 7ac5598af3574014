import {endOfLine} from '../../text/lines.js'
import type {Grammar} from '../grammar.js'
import {MarkerReader, type SyntaxProblem} from '../reader.js'
import {type BlockOptions, Blocks} from './blocks.js'
import {type Hit, jumpToMarkers} from './jump.js'

export type {Hit}

/** All that `markersIn` finds. */
export function walkLines(
  source: string,
  grammars: readonly Grammar[],
  options: BlockOptions = {}
): {hits: Hit[]; problems: SyntaxProblem[]} {
  const problems: SyntaxProblem[] = []
  return {hits: [...markersIn(source, grammars, options, problems)], problems}
}

/**
 * The second driver of grammars, for callers that need no tree. It finds the markers that the micromark construct
 * finds at the start of a line's text, and neither pairs nor groups them. `source` has no byte order mark.
 * Where two grammars claim a line, the first in the list has it.
 *
 * Hits come one by one, since keeping thousands alive costs more in garbage collection than finding them.
 * `problems` is added to after the last.
 */
export function* markersIn(
  source: string,
  grammars: readonly Grammar[],
  options: BlockOptions,
  problems: SyntaxProblem[] = []
): Generator<Hit> {
  const matchers = grammars.flatMap((grammar) => {
    const matcher = grammar.open({source, mdx: false, frontMatter: options.frontMatter ?? false})
    return matcher ? [{grammar, matcher}] : []
  })
  if (matchers.length === 0) return
  const reader = new MarkerReader(source, matchers, new Set())
  const prefix = matchers.length === 1 ? matchers[0]?.matcher.prefix : undefined
  const canJump = prefix !== undefined && options.html === false && !source.includes('\r')
  yield* canJump ? jumpToMarkers(reader, prefix) : stepToMarkers(reader, options)
  for (const problem of reader.problems) problems.push(problem)
}

/** Looks at every line, for a caller that has its own reader. */
export function* stepToMarkers(reader: MarkerReader, options: BlockOptions): Generator<Hit> {
  const {source, matchers} = reader
  const hasReturns = source.includes('\r')
  const starts = matchers.map(({matcher}) => matcher.starts).join('')
  const blocks = new Blocks(options)
  blocks.reserved = matchers.flatMap(({matcher}) => matcher.reserves ?? [])
  const {cursor} = blocks
  const endOf = (start: number): number => {
    const end = hasReturns ? endOfLine(source, start) : source.indexOf('\n', start)
    return end < 0 ? source.length : end
  }
  const after = (end: number): number => end + (hasReturns && source.startsWith('\r\n', end) ? 2 : 1)

  for (let start = 0, number = 1; start < source.length; number++) {
    let end = endOf(start)
    if (blocks.enter(source, start, end)) {
      const {offset, indent} = cursor
      const line = starts.includes(source.charAt(offset)) && {number, start, offset, end, indent}
      const found = line && reader.match(line, blocks.under, false)
      if (found) {
        const {marker, grammar} = found
        for (let below = marker.below ?? 0; below > 0; below--, number++) end = endOf(after(end))
        const endsHtml = blocks.inHtml || undefined
        blocks.claim()
        const next = Math.min(after(end), source.length)
        yield {marker, grammar, line, end, next, container: blocks.container, endsHtml}
      } else if (number === 1 && options.frontMatterLines) {
        for (; number < options.frontMatterLines; number++) end = endOf(after(end))
      } else {
        blocks.pass()
      }
    }
    start = after(end)
  }
}
