import type {VFile} from 'vfile'
import type {Conflict} from '../overlay/conflict.js'
import type {Attributes} from '../regions/nodes.js'
import type {Outline} from '../regions/outline.js'

/** `file.data.quilt`. JSON-safe: a date is its ISO text. */
export interface QuiltData {
  /** The page's front matter, after its schema. */
  matter: Attributes
  regions: Outline[]
  /** The absolute path of every file that was read or looked for. */
  dependencies: string[]
  /** The overlays' edits that no longer fit the source. */
  conflicts: Conflict[]
}

declare module 'vfile' {
  interface DataMap {
    quilt: QuiltData
  }
}

/** Astro takes the front matter off before parsing, and passes it like this. */
export function hostMatter(file: VFile): Attributes | undefined {
  return (file.data as {astro?: {frontmatter?: Attributes}}).astro?.frontmatter
}

/** The YAML that a host has taken off a file, where an integration knows it. It gives messages their lines. */
export const removedMatter = new WeakMap<VFile, string>()
