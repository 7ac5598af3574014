import type {Loaded} from '../../../files/loader.js'
import {isFunction, isLimit, type Rules} from '../../../values/options.js'
import {originOfUrl} from './address.js'

export interface RemoteOptions {
  /** Gives the text at an address, in place of `fetch`. `signal` aborts when the time is up. Default: none. */
  load?:
    | ((address: string, options: {signal: AbortSignal}) => Loaded | PromiseLike<Loaded>)
    | null
    | undefined
  /** The origins that may be loaded from, such as `https://example.com`. Default: none, or any if `load` is given. */
  allowOrigins?: readonly string[] | null | undefined
  /** How many milliseconds one document may take, with its redirects. Default: 10,000. */
  timeout?: number | null | undefined
  /** How many bytes one page may load in all. Default: 10 MB. */
  maxSize?: number | null | undefined
  /** How deeply loaded documents may load others. Default: 32. */
  maxDepth?: number | null | undefined
  /** How many documents one page may load. Default: 100. */
  maxDocuments?: number | null | undefined
}

/** A path would suggest that only a part of the site is allowed. */
function isOrigin(value: unknown): boolean {
  const origin = typeof value === 'string' && !value.includes('*') && originOfUrl(value)
  return Boolean(origin) && new URL(value as string).href === `${origin}/`
}

export const remoteRules: Rules<RemoteOptions> = {
  load: isFunction,
  allowOrigins: {
    expected: 'a list of origins without paths or wildcards, such as `https://example.com`',
    test: (value) => Array.isArray(value) && value.every(isOrigin)
  },
  timeout: isLimit,
  maxSize: isLimit,
  maxDepth: isLimit,
  maxDocuments: isLimit
}
