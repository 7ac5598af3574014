import type {SourceLine} from '../../expand/excerpt.js'
import {ImportError} from '../../expand/importer.js'
import {error} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {lineStarts} from '../../text/positions.js'
import {
  type CommentRegions,
  pairRegionComments,
  readRegionComment,
  stretchesOf
} from '../../text/region-comments.js'
import {perObject} from '../../values/per-object.js'
import {badInclude} from './request.js'

const mostLines = 10_000_000

/** Splits a file into lines. The line end after the last line does not start another. */
export const linesOf = perObject(({text}: {text: string}): SourceLine[] => {
  const starts = lineStarts(text)
  const lines = text.split(/\r\n?|\n/)
  if (lines.at(-1) === '') lines.pop()
  return lines.map((text, index) => ({text, start: {line: index + 1, column: 1, offset: starts[index]}}))
})

/** Gives the regions that comments mark in a file of code. Their indexes are those of its lines. */
export const codeRegionsOf = perObject((file: {text: string}) =>
  pairRegionComments(linesOf(file).map(({text}) => readRegionComment(text)))
)

/** Gives the lines in all stretches of one name, without the region comments among them. */
export function linesInRegion(file: {text: string}, regions: CommentRegions, name: string): SourceLine[] {
  return stretchesOf(regions, name).flatMap(([start, end]) =>
    linesOf(file)
      .slice(start, end)
      .filter((_, index) => !regions.markers.has(start + index))
  )
}

/** Picks the lines that `1-3,8,12-` stands for. `name` says whose lines they are, for messages. */
export function pickLines(lines: readonly SourceLine[], ranges: string, name: string): SourceLine[] {
  const count = lines.length
  const picked: SourceLine[] = []
  for (const range of ranges.split(',')) {
    const [, first, dash, last] = /^(\d*)(-?)(\d*)$/.exec(range.trim().replace(/ ?[-–] ?/, '-')) ?? []
    const from = Number(first || 1)
    const to = dash ? Number(last || Math.max(count, from)) : from
    if (!(first || last) || from < 1 || to < from || picked.length > mostLines)
      throw badInclude(
        `Unexpected ${quote(ranges)} for \`lines\`, expected rising ranges from line 1, as in \`1-3,8,12-\``
      )
    if (to > count) {
      const reason = `Unexpected range ${quote(range.trim())} past the end of ${quote(name)}, which has ${count} ${count === 1 ? 'line' : 'lines'}`
      throw new ImportError(error('include-range', reason))
    }
    for (const line of lines.slice(from - 1, to)) picked.push(line)
  }
  return picked
}

/** Counts the spaces and tabs that all lines with text start with. */
export function sharedIndent(lines: readonly SourceLine[]): number {
  let common: string | undefined
  for (const {text} of lines) {
    if (text.trim() === '') continue
    common ??= /^[\t ]*/.exec(text)?.[0] ?? ''
    let length = 0
    while (length < common.length && text[length] === common[length]) length++
    common = common.slice(0, length)
  }
  return common?.length ?? 0
}

export function unclosedRegion(address: string, line: number | undefined, name: string): ImportError {
  const where = line === undefined ? 'in' : `on line ${line} of`
  const reason = `Unexpected region ${quote(address)} ${where} ${quote(name)} that never ends, expected \`endregion\` or \`ANCHOR_END: ${address}\``
  return new ImportError(error('include-range', reason))
}
