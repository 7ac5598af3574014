import {diffArrays} from 'diff'

export interface Change {
  type: 'same' | 'removed' | 'added'
  text: string
}

/** Finds words in scripts without spaces too. The locale is fixed, so the result is the same everywhere. */
const segmenter = new Intl.Segmenter('en', {granularity: 'word'})

// A line at a time: the segmenter is quadratic in the length of its text.
const wordsOf = (text: string): string[] =>
  (text.match(/[\s\S]{1,500}(?:\s|$)|[\s\S]{1,500}/gu) ?? []).flatMap((part) =>
    Array.from(segmenter.segment(part), ({segment}) => segment)
  )

const isSpace = (text: string): boolean => text.trim() === ''

export function wordDiff(was: string, now: string): Change[] {
  const comparator = (left: string, right: string): boolean =>
    left === right || (isSpace(left) && isSpace(right) && !/```|~~~/.test(was.slice(0, 3)))
  const parts = diffArrays(wordsOf(was), wordsOf(now), {comparator, maxEditLength: 2000})
  const changes: Change[] = []
  let [removed, added] = parts ? ['', ''] : [was, now]
  const flush = (): void => {
    if (removed) changes.push({type: 'removed', text: removed})
    if (added) changes.push({type: 'added', text: added})
    ;[removed, added] = ['', '']
  }
  for (const [index, part] of (parts ?? []).entries()) {
    const text = part.value.join('')
    // The space between two changed words reads better as part of the change.
    const bridges =
      text === ' ' && !part.added && !part.removed && index > 0 && index + 1 < (parts?.length ?? 0)
    if (part.removed || bridges) removed += text
    if (part.added || bridges) added += text
    if (part.added || part.removed || bridges) continue
    flush()
    changes.push({type: 'same', text})
  }
  flush()
  return changes
}
