import type {Outline} from '../tree/outline.js'
import type {Attributes} from '../values/attributes.js'

/** `file.data.quilt`. JSON-safe: a date is its ISO text. */
export interface QuiltData {
  /** The page's front matter, after its schema. */
  matter: Attributes
  regions: Outline[]
  /** The absolute path of every file that was read or looked for. */
  dependencies: string[]
}

declare module 'vfile' {
  interface DataMap {
    quilt: QuiltData
  }
}
