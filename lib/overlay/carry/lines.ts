import {align} from '../diff/align.js'
import type {Versions} from './versions.js'

/** `lines` take the place of the old lines from `start` up to `end`. */
interface Hunk {
  start: number
  end: number
  lines: string[]
}

function findHunks(before: string[], after: string[]): Hunk[] {
  // A long line is better evidence than a lone bracket.
  const score = (row: number, column: number): number =>
    before[row] === after[column] ? 1 + Math.min(1, (before[row]?.trim().length ?? 0) / 20) : -Infinity
  const hunks: Hunk[] = []
  let [start, from] = [0, 0]
  const pairs = align(before.length, after.length, score, 0)
  for (const [row, column] of [...pairs, [before.length, after.length] as const]) {
    const lines = after.slice(from, column)
    // Lines that were changed one for one are separate changes.
    if (lines.length === row - start)
      for (const [index, line] of lines.entries())
        hunks.push({start: start + index, end: start + index + 1, lines: [line]})
    else hunks.push({start, end: row, lines})
    ;[start, from] = [row + 1, column + 1]
  }
  return hunks
}

const overlaps = (a: Hunk, b: Hunk): boolean =>
  (a.start < b.end && b.start < a.end) || (a.start === b.start && a.end === b.end)

/** A comment, or a line of nothing but words. */
const sentence = /^\s*(?:(?:\/\/|#|\/?\*|--|<!--|;).*\p{L}|\p{L}[\p{L}\p{N}\s,.'’!?-]*$)/u

/** Whether the source wrote words directly beside translated lines, so that they may be one sentence. */
function continues(source: Hunk, own: Hunk, old: string[]): boolean {
  const isSentence = (line = ''): boolean => sentence.test(line)
  if (source.start === own.end)
    return isSentence(old[own.end - 1]) && isSentence(source.lines[0] ?? old[source.start])
  return (
    source.end === own.start &&
    isSentence(old[own.start]) &&
    isSentence(source.lines.at(-1) ?? old[source.end - 1])
  )
}

/**
 * Merges the changes of the source and of the translator, if they are to different lines. Unlike git, it accepts
 * changes on neighbouring lines. `accepts` may refuse a line that the source has changed or added.
 */
export function mergeLines(
  {was, now, local}: Versions,
  accepts = (_line: string) => true
): string | undefined {
  const old = was.split('\n')
  const own = findHunks(old, local.split('\n'))
  const hunks = new Set(own)
  let next = 0
  for (const source of findHunks(old, now.split('\n'))) {
    while ((own[next]?.end ?? Infinity) < source.start) next++
    const near: Hunk[] = []
    for (let at = next; (own[at]?.start ?? Infinity) <= source.end; at++) near.push(own[at] as Hunk)
    const rival = near.find((hunk) => overlaps(hunk, source))
    if (rival) {
      const merged = mergeLine(source, rival, old)
      if (!merged) return undefined
      hunks.delete(rival)
      hunks.add(merged)
    } else if (!source.lines.every(accepts) || near.some((hunk) => continues(source, hunk, old)))
      return undefined
    else hunks.add(source)
  }

  const parts: string[][] = []
  let from = 0
  for (const {start, end, lines} of [...hunks].sort((a, b) => a.start - b.start || a.end - b.end)) {
    parts.push(old.slice(from, start), lines)
    from = end
  }
  return [...parts, old.slice(from)].flat().join('\n')
}

/** Both sides changed the same lines. That merges if they agree, or if the source changed only the space around one line. */
function mergeLine(source: Hunk, own: Hunk, old: string[]): Hunk | undefined {
  if (source.start !== own.start || source.end !== own.end) return undefined
  if (source.lines.join('\n') === own.lines.join('\n') && source.lines.length === own.lines.length) return own
  const [was, now, local] = [old[source.start], source.lines[0], own.lines[0]]
  const isOneLine = source.end - source.start === 1 && source.lines.length === 1 && own.lines.length === 1
  if (!isOneLine || !was?.trim() || was.trim() !== now?.trim() || !local) return undefined
  return {...own, lines: [now.slice(0, now.length - now.trimStart().length) + local.trimStart()]}
}
