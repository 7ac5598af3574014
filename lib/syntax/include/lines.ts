import {ImportError} from '../../expand/importer.js'
import {error} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {perObject} from '../../values/per-object.js'
import {badInclude} from './request.js'

/** The line end after the last line does not start another. */
export const linesOf = perObject(({text}: {text: string}) => {
  const lines = text.split(/\r\n?|\n/)
  if (lines.at(-1) === '') lines.pop()
  return lines
})

const mostLines = 10_000_000

/** The indexes that `1-3,8,12-` stands for. `name` is the file's, for messages. */
export function pickLines(ranges: string, count: number, name: string): number[] {
  const indexes: number[] = []
  for (const range of ranges.split(',')) {
    const [, first, dash, last] = /^(\d*)(-?)(\d*)$/.exec(range.trim().replace(/ ?[-–] ?/, '-')) ?? []
    const from = Number(first || 1)
    const to = dash ? Number(last || Math.max(count, from)) : from
    if (!(first || last) || from < 1 || to < from || indexes.length > mostLines)
      throw badInclude(
        `Unexpected ${quote(ranges)} for \`lines\`, expected rising ranges from line 1, as in \`1-3,8,12-\``
      )
    if (to > count) {
      const reason = `Unexpected range ${quote(range.trim())} past the end of ${quote(name)}, which has ${count} ${count === 1 ? 'line' : 'lines'}`
      throw new ImportError(error('include-range', reason))
    }
    for (let line = from; line <= to; line++) indexes.push(line - 1)
  }
  return indexes
}
