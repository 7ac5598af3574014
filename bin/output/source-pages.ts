import path from 'node:path'
import {globSync} from 'tinyglobby'
import {locate} from '../../lib/files/paths.js'
import {overlayNames} from '../../lib/overlay/index.js'
import {isFolder, isInside} from '../find-pages.js'
import {identityOf, realPathOf} from './identity.js'

/** Where a command's source pages are. Each path is a folder, or a file that stands for its folder. */
export interface SourceLayout {
  base: string
  overlays: readonly string[]
  /** The folder that copies of the pages are written to. */
  out?: string | undefined
  /** The command keeps a list of its copies and names each in `from`, so any other page in the source folder is source. */
  listsCopies?: boolean | undefined
}

/**
 * Tells a source page from a copy that an earlier run wrote, though both are plain Markdown and both may lie in
 * the source folder. A page is source if it has an overlay of its own. Copies mirror the source, so an output
 * folder inside the source is source too if a page in it has an overlay, or if most of its pages mirror nothing.
 */
export class SourcePages {
  readonly #layout: SourceLayout | undefined
  #folderReason: string | false | undefined

  constructor(layout?: SourceLayout) {
    this.#layout = layout && {
      ...layout,
      base: folderOf(layout.base),
      overlays: layout.overlays.map(folderOf),
      out: layout.out && realPathOf(layout.out)
    }
  }

  /** Why the page at a real path is source. The overlays in `applied` make its new text, so they are not its own. */
  reasonFor(page: string, applied: readonly string[]): string | undefined {
    const ignored = new Set(applied.map(identityOf))
    const overlay = [...existing(overlayNames(page)), ...this.#mirroredOverlays(page)].find(
      (file) => !ignored.has(identityOf(file))
    )
    if (overlay) return `It is a source page, with the overlay \`${path.relative('.', overlay)}\``
    const {base, out, listsCopies} = this.#layout ?? {}
    if (!base || !out || !isInside(base, page)) return undefined
    if (!isInside(out, page)) return 'It is a link to a source page'
    if (listsCopies) return 'It is a source page, which no earlier run has written'
    this.#folderReason ??= this.#holdsSource(base, out) && 'It is in a folder of source pages'
    return this.#folderReason || undefined
  }

  #mirroredOverlays(page: string): string[] {
    if (!this.#layout) return []
    const {base, overlays} = this.#layout
    const names = overlayNames(path.relative(base, page))
    return existing(overlays.flatMap((folder) => names.map((name) => path.join(folder, name))))
  }

  #holdsSource(base: string, out: string): boolean {
    const names = globSync('**/*.{md,mdx,markdown}', {
      cwd: out,
      ignore: ['**/node_modules/**', '**/*.overlay.md']
    })
    if (names.some((name) => this.#mirroredOverlays(path.join(out, name)).length > 0)) return true
    return existing(names.map((name) => path.join(base, name))).length * 2 < names.length
  }
}

function folderOf(input: string): string {
  return realPathOf(isFolder(input) ? input : path.dirname(input))
}

function existing(files: string[]): string[] {
  return files
    .map((file) => locate(file.replaceAll(path.sep, '/')))
    .flatMap(({exists, path}) => (exists ? path : []))
}
