import {readFileSync, realpathSync, statSync} from 'node:fs'

export function readBytes(path: string): Uint8Array {
  return readFileSync(path)
}

/** A value that changes when the file does; `undefined` when there is no such file. */
export function versionOf(path: string): string | undefined {
  const stats = statSync(path, {throwIfNoEntry: false})
  return stats?.isFile() ? `${stats.mtimeMs}:${stats.ctimeMs}:${stats.size}` : undefined
}

/** With links resolved; `undefined` when there is no such file or folder. */
export function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path)
  } catch {
    return undefined
  }
}
