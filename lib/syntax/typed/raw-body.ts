import type {MarkerSite} from '../../markers/grammar.js'
import {Blocks} from '../../markers/walker/blocks.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Dialect} from './dialect.js'

interface RawBody {
  lines: string[]
  /** The marker below the last line; none at the end of the text. */
  stop: string | undefined
  problems: Problem[]
}

/** The lines after the first `skipped` below a site, up to the next marker that is not in a fence. */
export function readRawBody(site: MarkerSite, skipped: number, dialect: Dialect): RawBody {
  const blocks = new Blocks({html: false})
  const lines: string[] = []
  const problems: Problem[] = []
  let hidden: Problem | undefined
  for (let distance = skipped + 1; ; distance++) {
    const line = site.below(distance)
    if (line === undefined)
      return {lines, stop: undefined, problems: hidden ? [...problems, hidden] : problems}
    const isSite = blocks.enter(line, 0, line.length)
    const verdict = dialect.ends(line)
    if (isSite && verdict === true) return {lines, stop: line, problems}
    if (verdict) {
      const number = site.line + distance
      const place = {start: {line: number, column: 1}, end: {line: number, column: line.length + 1}}
      if (verdict === true) hidden ??= {...hiddenMarker(line), place}
      else if (isSite) problems.push({...verdict, place})
    }
    if (isSite) blocks.pass()
    if (!blocks.inFence) hidden = undefined
    lines.push(line)
  }
}

function hiddenMarker(line: string): Problem {
  const reason = `Unexpected ${quote(line)} in a code fence that is never closed, so it stays text, expected a closing fence above it`
  return warning('marker-misplaced', reason)
}

/** Without the blank lines at the end. */
export function trimLines(lines: readonly string[]): string[] {
  return lines.slice(0, lines.findLastIndex((line) => line.trim() !== '') + 1)
}
