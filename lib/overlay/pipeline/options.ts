import type {LoaderOptions} from '../../files/loader.js'
import type {OnConflict} from '../conflict.js'
import type {OverlayInput} from '../layer.js'
import type {Choice} from './find-overlays.js'

export interface OverlayOptions extends LoaderOptions {
  /** Patches, paths, or a function of the file that gives them. They stack in order, after those of `directory`. Default: none. */
  overlays?: Choice<OverlayInput>
  /** The folder that holds `guide/a.po`, `guide/a.overlay.json` or `guide/a.overlay.md` for the page or partial `guide/a.md`. Several stack in order. Default: none. */
  directory?: Choice<string>
  /** The folder that `directory` mirrors. Default: the file's `cwd`. */
  root?: string | null | undefined
  /** `fail` makes each conflict an error. `base` shows the new source and `local` the stale edit, with a warning. Default: `'fail'`. */
  onConflict?: OnConflict | null | undefined
  /** Whether to make the changes that need no translator, such as a new address, in the overlay's text. Default: `false`. */
  carry?: boolean | null | undefined
  /** Whether the text of a PO file may add imports, ESM and expressions that its source lacks. Default: `false`. */
  trusted?: boolean | null | undefined
}
