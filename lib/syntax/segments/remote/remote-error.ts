import {error, type Place, type Problem} from '../../../messages/problem.js'

export interface RemoteFault {
  ruleId: 'remote-disabled' | 'remote-origin' | 'remote-failed' | 'remote-cycle' | 'remote-limit'
  cause?: unknown
}

/** Why an address was not loaded. The message is a whole reason that names it. */
export class RemoteError extends Error {
  override name = 'RemoteError'
  readonly ruleId: RemoteFault['ruleId']

  constructor(address: string, why: string, {ruleId, cause}: RemoteFault) {
    super(`Cannot load \`${shown(address)}\`: ${why}`, cause === undefined ? undefined : {cause})
    this.ruleId = ruleId
  }

  toProblem(place?: Place): Problem {
    return error(this.ruleId, this.message, place)
  }
}

/** An address for a message. Build logs are often public, so it has no password. */
export function shown(address: string): string {
  const line = address.slice(0, 300).replace(/\s+/g, ' ')
  return line.replace(/\/\/[^/@]*@/, '//') + (address.length > 300 ? '…' : '')
}
