import {readdirSync, readFileSync, realpathSync, statSync} from 'node:fs'
import {createRequire} from 'node:module'

export {watchCompression} from './compression.js'
export {signalFileFor} from './signal-file.js'

export interface FileFacts {
  size: number
  /** Changes when the file does. */
  version: string
  /** Milliseconds since 1970. */
  changed: number
}

export function readBytes(path: string): Uint8Array {
  return readFileSync(path)
}

/** `undefined` when there is nothing at `path`, and `'other'` for a folder, a pipe or a device. */
export function factsOf(path: string): FileFacts | 'other' | undefined {
  const stats = statSync(path, {throwIfNoEntry: false})
  if (!stats?.isFile()) return stats && 'other'
  const {size, mtimeMs, ctimeMs, ino} = stats
  return {size, version: `${mtimeMs}:${ctimeMs}:${size}:${ino}`, changed: Math.max(mtimeMs, ctimeMs)}
}

/** A value that changes when the file does; `undefined` when there is no such file. */
export function versionOf(path: string): string | undefined {
  const facts = factsOf(path)
  return facts === 'other' ? undefined : facts?.version
}

/** With links resolved; `undefined` when there is no such file or folder. */
export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path)
  } catch {
    return undefined
  }
}

/** The `require` of a CommonJS module at `path`. */
export function requireFrom(path: string): (id: string) => unknown {
  return createRequire(path)
}

/**
 * The absolute paths of the files that match. `list` is asked for the entries of each folder, and gets the function
 * that reads them. The library loads on first use, as few pages need it.
 */
export function glob(
  patterns: readonly string[],
  cwd: string,
  ignore: string[],
  list: <Entry>(folder: string, read: () => Entry[]) => Entry[] = (_, read) => read()
): string[] {
  const {globSync}: typeof import('tinyglobby') = createRequire(import.meta.url)('tinyglobby')
  const read = (folder: string) => list(folder, () => readdirSync(folder, {withFileTypes: true}))
  return globSync([...patterns], {cwd, ignore, absolute: true, fs: {readdirSync: read as never}})
}
