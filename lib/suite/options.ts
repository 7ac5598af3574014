import type {Rules} from '../values/options.js'
import {isBoolean, isOneOf} from '../values/options.js'

/** The options that every plugin takes. */
export interface CommonOptions {
  /** `'throw'` records every message and then throws the first error, and `'report'` only records. Default: `'throw'`. */
  errors?: 'throw' | 'report' | null | undefined
  /**
   * Makes each of our plugins on the processor work at its own place in the chain, so that another plugin can stand
   * between two of them. Default: `false`, which does the work of all at the place of the first.
   */
  inOrder?: boolean | null | undefined
}

export const commonRules: Rules<CommonOptions> = {errors: isOneOf('throw', 'report'), inOrder: isBoolean}
