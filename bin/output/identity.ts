import {existsSync, realpathSync, statSync} from 'node:fs'
import path from 'node:path'

/** The absolute path with every link followed. The end of the path need not exist yet. */
export function realPathOf(file: string): string {
  const absolute = path.resolve(file)
  if (existsSync(absolute)) {
    try {
      return realpathSync.native(absolute)
    } catch {
      // A pipe, such as `/dev/stdout`, has no real path.
      return absolute
    }
  }
  const folder = path.dirname(absolute)
  return folder === absolute ? absolute : path.join(realPathOf(folder), path.basename(absolute))
}

/** A key that is the same for every name of one file: through links, and in any letter case that the disk ignores. */
export function identityOf(file: string): string {
  if (!existsSync(file)) return realPathOf(file)
  const {dev, ino} = statSync(file, {bigint: true})
  return ino ? `${dev}:${ino}` : realPathOf(file)
}
