import {isRecord} from '../../../lib/values/json.js'
import type {LoaderContext} from './api.js'

type Load = (id: string) => unknown

/**
 * Gives Starlight's `editLink.baseUrl`, with a slash at its end. Starlight shows its options only as a virtual module,
 * which a content loader cannot import, so this asks the Vite plugin that serves that module.
 */
export async function editBase({config}: LoaderContext): Promise<string | undefined> {
  const plugins = (config.vite?.plugins ?? []).flat(5).filter(isRecord)
  const load = plugins.find(({name}) => name === 'vite-plugin-starlight-user-config')?.load
  try {
    const code = await ((isRecord(load) ? load.handler : load) as Load)('\0virtual:starlight/user-config')
    const base: unknown = JSON.parse(String(code).replace('export default', '')).editLink.baseUrl
    return typeof base === 'string' ? base.replace(/\/?$/, '/') : undefined
  } catch {
    // Translated pages then have no edit link, which is better than one to a file that does not exist.
    return undefined
  }
}
