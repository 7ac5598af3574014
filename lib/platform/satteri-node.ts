import {createRequire} from 'node:module'
import path from 'node:path'

/** The one function of Sätteri's native module that is used. It gives the tree as a buffer. */
export type ParseToBuffer = (source: string, flags: number, mdx: boolean, positions: boolean) => Uint8Array

/** The layout of the buffer, and the list of known differences from remark, hold for this version only. */
const pinnedVersion = '0.11.7'

let loaded: {parse: ParseToBuffer | undefined} | undefined

/** Loads the optional native parser on first use. Gives nothing if it is missing, cannot load or has another version. */
export function loadSatteri(): ParseToBuffer | undefined {
  loaded ??= {parse: process.env.REMARK_QUILT_NATIVE === '0' ? undefined : tryToLoad()}
  return loaded.parse
}

function tryToLoad(): ParseToBuffer | undefined {
  try {
    const load = createRequire(import.meta.url)
    const folder = path.join(load.resolve('satteri'), '../..')
    if (load(path.join(folder, 'package.json')).version !== pinnedVersion) return undefined
    // The package's entry also loads its plugin system, which takes five times as long as the native module.
    return load(path.join(folder, 'index.js')).parseMdastWire
  } catch {
    return undefined
  }
}
