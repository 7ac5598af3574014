import {createHash} from 'node:crypto'
import {readFileSync} from 'node:fs'
import {unified} from 'unified'
import {isRecord} from '../../../lib/values/json.js'
import {checkOptions, isBoolean} from '../../../lib/values/options.js'
import remarkQuilt, {type Options} from '../../quilt.js'

export type HostOptions = Options & {
  /** `false` leaves `remark-quilt/style.css` out of the site. */
  styles?: boolean | null | undefined
}

/** Throws for a bad option now, and not at the first page. */
export function readOptions(given: HostOptions | null | undefined): {options: Options; styles: boolean} {
  const {styles, ...options} = given ?? {}
  checkOptions('remarkQuilt', {styles}, {styles: isBoolean})
  unified().use(remarkQuilt, options).freeze()
  return {options, styles: styles ?? true}
}

/** Whether a page can change although no file did: it may hold what a function or a server returns. */
export function isVolatile(options: Options): boolean {
  const plugins: unknown[] = [options, ...Object.values(options)]
  return plugins.filter(isRecord).some(({load, allowOrigins, overlays, directory}) => {
    return allowOrigins || [load, overlays, directory].flat().some((value) => typeof value === 'function')
  })
}

/** Changes with the options and with this package. Hosts watch their config file, but not the variables that it reads. */
export function fingerprint(options: Options): string {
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
