import {error, type Problem} from '../messages/problem.js'
import type {Conflict} from './conflict.js'

export type OverlayErrorCode = 'overlay-damaged' | 'overlay-version' | 'overlay-conflict'

/** An overlay that cannot be read, or, with `onConflict: 'fail'`, one that no longer fits. */
export class OverlayError extends Error {
  override name = 'OverlayError'
  readonly code: OverlayErrorCode
  conflicts: Conflict[] = []

  /** `overlay` is a path, or another name for the overlay. Without one, the error is about an edited copy. */
  constructor(code: OverlayErrorCode, overlay: string | undefined, reason: string, cause?: unknown) {
    const subject = overlay === undefined ? 'copy' : `overlay${overlay && ` \`${overlay}\``}`
    super(`Cannot use the ${subject}. ${reason}`, cause === undefined ? {} : {cause})
    this.code = code
  }

  toProblem(): Problem {
    if (this.code === 'overlay-conflict') return error('overlay-conflict', this.message)
    return this.code === 'overlay-version'
      ? error('overlay-version', this.message)
      : error('overlay-damaged', this.message)
  }
}

const conflictMarker = /^(?:<{7,}(?: |$)|>{7,} [^\s>])/gm

/** Throws if `text` has git's conflict markers. A source that explains git may have some, and then its translation may too. */
export function refuseConflictMarkers(text: string, source: string, overlay: string | undefined): void {
  if (!text.includes('<<<<<<<') && !text.includes('>>>>>>>')) return
  const found = text.match(conflictMarker)?.length ?? 0
  if (found > (source.replace(/^[ \t]+/gm, '').match(conflictMarker)?.length ?? 0))
    throw new OverlayError('overlay-damaged', overlay, 'It has the markers of an unfinished merge')
}
