import {existsSync} from 'node:fs'
import path from 'node:path'
import {OutputGuard} from '../output/guard.js'
import {below, overlaysIn} from './pages.js'
import {recordFolder} from './source-folder.js'

interface CopiesFolder {
  base: string
  /** The folder of overlays. */
  folder: string
  copies: string | undefined
  pages: readonly string[]
  force: boolean | undefined
}

/** `sync` updates copies in place, so a folder that it has never used must first prove not to hold source pages. */
export function refuseSourceAsCopies({base, folder, copies, pages, force}: CopiesFolder): void {
  if (copies === undefined || existsSync(path.join(copies, recordFolder))) return
  new OutputGuard({force, sources: {base, overlays: [folder], out: copies}}).plan(
    pages.map((name) => ({
      target: below(copies, name),
      kind: 'page',
      from: [path.join(base, name), ...overlaysIn(folder, name)]
    }))
  )
}
