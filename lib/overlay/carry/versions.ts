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
