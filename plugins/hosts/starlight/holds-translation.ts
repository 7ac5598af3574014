import {readBytes, versionOf} from '#platform'
import {isFilled, readCatalog} from '../../../lib/overlay/index.js'
import {decodeFile} from '../../../lib/text/decode-file.js'

/** By path. The dev server asks about every file after each change. */
const answers = new Map<string, {version: string; holds: boolean}>()

/** Whether there is an overlay at this path. `overlay sync` gives every page a PO file, so one needs a translated entry. */
export function holdsTranslation(path: string): boolean {
  const version = versionOf(path)
  if (version === undefined || !path.endsWith('.po')) return version !== undefined
  const known = answers.get(path)
  const holds = known?.version === version ? known.holds : hasCurrentEntry(path)
  answers.set(path, {version, holds})
  return holds
}

function hasCurrentEntry(path: string): boolean {
  try {
    const {entries} = readCatalog(decodeFile(readBytes(path), path), path)
    return entries.some((entry) => isFilled(entry) && !entry.fuzzy && !entry.obsolete)
  } catch {
    // The page is made, so that the suite reports what is wrong with the file.
    return true
  }
}
