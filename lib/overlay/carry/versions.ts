/** The three sides of a merge: the old source, the new source, and the translation of the old. */
export interface Versions {
  was: string
  now: string
  local: string
}

/** The side that changed, or nothing if both did and they disagree. */
export function mergeValue(was: string, now: string, local: string): string | undefined {
  if (was === now || local === now) return local
  return local === was ? now : undefined
}

export interface Replacement {
  start: number
  end: number
  text: string
}

/** The replacements must not overlap. Those with one start are made in their order. */
export function withReplacements(text: string, replacements: readonly Replacement[]): string {
  let result = ''
  let from = 0
  for (const {start, end, text: inserted} of replacements.toSorted(
    (a, b) => a.start - b.start || a.end - b.end
  )) {
    result += text.slice(from, start) + inserted
    from = end
  }
  return result + text.slice(from)
}
