import {createHash} from 'node:crypto'
import {readFileSync} from 'node:fs'
import {checkOptions, isBoolean} from '../../../lib/values/options.js'
import type {Options} from '../../quilt.js'
import {isVolatile} from './volatile.js'

export type HostOptions = Options & {
  /** Whether `remark-quilt/style.css` is added to every page of the site. Default: `true`. */
  styles?: boolean | null | undefined
}

/** Separates the options of the integration from those of the suite. */
export function readOptions(given: HostOptions | null | undefined): {options: Options; styles: boolean} {
  const {styles, ...options} = given ?? {}
  checkOptions('remarkQuilt', {styles}, {styles: isBoolean})
  return {options, styles: styles ?? true}
}

/** Whether a page can change although no file did. */
export function hasVolatileOption(options: Options): boolean {
  return isVolatile([options, ...Object.values(options)])
}

/** Changes with the options and with this package. Hosts watch their config file, but not the variables that it reads. */
export function fingerprint(options: object): string {
  const seen = new WeakSet<object>()
  const text = JSON.stringify(options, (_, value: unknown) => {
    if (typeof value === 'function' || typeof value === 'bigint' || value instanceof RegExp)
      return String(value)
    if (typeof value !== 'object' || value === null) return value
    if (seen.has(value)) return undefined
    seen.add(value)
    return value instanceof Map || value instanceof Set ? [...value] : value
  })
  const manifest = readFileSync(new URL('../../../../package.json', import.meta.url))
  return createHash('sha256').update(text).update(manifest).digest('hex').slice(0, 16)
}
