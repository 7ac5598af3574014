import {error, type Problem} from '../messages/problem.js'
import type {Conflict} from './conflict.js'

export type OverlayErrorCode = 'overlay-damaged' | 'overlay-version' | 'overlay-conflict'

/** An overlay that cannot be read, or, with `onConflict: 'fail'`, one that no longer fits. */
export class OverlayError extends Error {
  override name = 'OverlayError'
  readonly code: OverlayErrorCode
  conflicts: Conflict[] = []

  /** `overlay` is a path, or another name for the overlay. */
  constructor(code: OverlayErrorCode, overlay: string, reason: string, cause?: unknown) {
    super(
      `Cannot use the overlay${overlay && ` \`${overlay}\``}. ${reason}`,
      cause === undefined ? {} : {cause}
    )
    this.code = code
  }

  toProblem(): Problem {
    if (this.code === 'overlay-conflict') return error('overlay-conflict', this.message)
    return this.code === 'overlay-version'
      ? error('overlay-version', this.message)
      : error('overlay-damaged', this.message)
  }
}
