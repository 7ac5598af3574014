import type {VFile} from 'vfile'
import type {ParserName} from '../parse/parse.js'
import type {Outline} from '../tree/outline.js'
import type {Attributes} from '../values/attributes.js'

/** What the plugins put in `file.data.quilt`. It is safe to write as JSON, so a date is its ISO text. */
export interface QuiltData {
  /** The page's front matter, with the defaults and coercions of its schema. */
  matter: Attributes
  /** The regions of the page, nested as they are there. */
  regions: Outline[]
  /** The absolute path of every file that was read or looked for, and of every folder that a glob searched. */
  dependencies: string[]
  /** Which parser read the page. Only `remark-quilt/parse` sets this. */
  parser?: ParserName
}

export function emptyData(): QuiltData {
  return {matter: {}, regions: [], dependencies: [], conflicts: []}
}

export function recordParser(file: VFile, parser: ParserName): void {
  file.data.quilt = {...emptyData(), ...file.data.quilt, parser}
}

declare module 'vfile' {
  interface DataMap {
    quilt: QuiltData
  }
}
