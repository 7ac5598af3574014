import type {Grammar} from './grammar.js'
import {Reader, type SyntaxProblem} from './reader.js'
import {endOfLine, frontMatterLines} from './source-lines.js'
import {type BlockOptions, Blocks} from './walk-lines-blocks.js'
import {type Hit, jumpToMarkers} from './walk-lines-jump.js'

export interface WalkOptions extends BlockOptions {
  /** `---` on the first line opens front matter, which is passed over if it is closed. */
  frontMatter?: boolean | undefined
  /** Offsets of markers that are to be read as text. */
  vetoed?: ReadonlySet<number> | undefined
}

export type {Hit}

export interface Walk {
  hits: Hit[]
  problems: SyntaxProblem[]
}

/**
 * The second driver of grammars, for callers that need no tree. It finds the markers that the micromark construct
 * finds at the start of a line's text, and neither pairs nor groups them. `source` has no byte order mark.
 */
export function walkLines(source: string, grammars: readonly Grammar[], options: WalkOptions = {}): Walk {
  const {frontMatter = false, vetoed = new Set()} = options
  const matchers = grammars
    .toSorted((left, right) => left.priority - right.priority)
    .flatMap((grammar) => {
      const matcher = grammar.open({source, mdx: false, frontMatter})
      return matcher ? [{grammar, matcher}] : []
    })
  const reader = new Reader(source, matchers, vetoed)
  const hits: Hit[] = []
  if (matchers.length === 0) return {hits, problems: []}

  const hasReturns = source.includes('\r')
  const prefix = matchers.length === 1 ? matchers[0]?.matcher.prefix : undefined
  if (prefix !== undefined && options.html === false && !frontMatter && !hasReturns)
    return {hits: jumpToMarkers(reader, prefix), problems: reader.problems}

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
      const below = found
        ? (found.marker.below ?? 0)
        : frontMatter && start === 0
          ? Math.max(0, frontMatterLines(source) - 1)
          : 0
      for (let count = 0; count < below; count++) end = endOf(after(end))
      number += below
      if (found || below > 0) blocks.claim()
      else blocks.pass()
      if (found) {
        const next = Math.min(after(end), source.length)
        hits.push({
          marker: found.marker,
          grammar: found.grammar,
          line,
          end,
          next,
          container: blocks.container
        })
      }
    }
    start = after(end)
  }
  return {hits, problems: reader.problems}
}
