import {isRecord} from '../../../lib/values/json.js'

/** Whether a page can change although no file did, because it may hold what a function or a server returns. */
export function isVolatile(optionsOfPlugins: Iterable<unknown>): boolean {
  return [...optionsOfPlugins].filter(isRecord).some(({load, allowOrigins, overlays, directory}) => {
    return allowOrigins || [load, overlays, directory].flat().some((value) => typeof value === 'function')
  })
}
