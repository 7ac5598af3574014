import type {Position} from 'unist'
import type {Problem} from '../messages/problem.js'
import {isOneOf} from '../values/options.js'

declare module '../suite/file-data.js' {
  interface QuiltData {
    /** The overlays' edits that no longer fit the source. */
    conflicts: Conflict[]
    /** The conflicts that the overlay's `carry` option settled. It is absent without that option. */
    carried?: Conflict[]
  }
}

export type OnConflict = 'base' | 'local' | 'fail'

export const isOnConflict = isOneOf('base', 'local', 'fail')

/** An edit that no longer fits its source. */
export interface Conflict {
  /** Of the operation, and the same after a rebase. */
  id: string
  /** `stale`: the source has changed. `orphaned`: it is gone, or a target matches nothing. */
  kind: 'stale' | 'orphaned'
  /** The source that the edit was made for. */
  was: string
  /** The likely new source, if there is one. */
  now?: string
  /** The overlay's text; empty for a removal or a move. */
  local: string
  /** If the change can be carried: the overlay's new text, or `''` for a deletion. */
  suggestion?: string
  /** In the base: of `now`, or where the old source stood. */
  position: Position
  message: string
  /** The path of the overlay, if it came from a file. */
  overlay?: string
  /** The absolute path of the partial that `position` is in, if it is not in the page. */
  file?: string
}

export function conflictProblem(
  {id, kind, message, position, overlay}: Conflict,
  onConflict: OnConflict
): Problem {
  const severity = onConflict === 'fail' ? 'error' : 'warning'
  const found = {
    severity,
    reason: `${message} (\`${id}\`${overlay ? ` in \`${overlay}\`` : ''})`,
    place: position
  } as const
  return kind === 'stale' ? {ruleId: 'overlay-stale', ...found} : {ruleId: 'overlay-orphaned', ...found}
}
