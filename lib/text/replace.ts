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
