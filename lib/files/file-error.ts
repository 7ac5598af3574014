import {error, type Place, type Problem} from '../messages/problem.js'

export type FileFault = {
  ruleId: 'file-missing' | 'file-outside-root' | 'file-too-large' | 'file-encoding' | 'file-unreadable'
  /** Absolute. */
  path: string
  cause?: unknown
}

/** Why a file cannot be used. The message is a whole reason that names the file. */
export class FileError extends Error {
  override name = 'FileError'
  readonly ruleId: FileFault['ruleId']
  readonly path: string

  constructor(reason: string, {ruleId, path, cause}: FileFault) {
    super(reason, cause === undefined ? undefined : {cause})
    this.ruleId = ruleId
    this.path = path
  }

  toProblem(place?: Place): Problem {
    return error(this.ruleId, this.message, place)
  }
}
