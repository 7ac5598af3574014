import type {LoaderOptions} from '../../files/loader.js'
import {error} from '../../messages/problem.js'
import type {Feature, Page} from '../../suite/feature.js'
import {readMatter} from '../../suite/page-matter.js'
import {type Conflict, conflictProblem, type OnConflict} from '../conflict.js'
import type {Layer, OverlayInput} from '../layer.js'
import {type Choice, choose, OverlayFinder} from './find-overlays.js'
import {type OverlaidFile, overlayTree} from './overlay-tree.js'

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

/** Adds conflicts to a list, and gives those that it lacked. A partial that is imported twice has each conflict once. */
function addNew(list: Conflict[], found: Conflict[], file: string | undefined): Conflict[] {
  const isKnown = ({id, overlay}: Conflict): boolean =>
    list.some((other) => other.file === file && other.id === id && other.overlay === overlay)
  const added = file
    ? found.filter((conflict) => !isKnown(conflict)).map((conflict) => ({...conflict, file}))
    : found
  for (const conflict of added) list.push(conflict)
  return added
}

export function overlayFeature(options: OverlayOptions): Feature {
  const {overlays, directory, onConflict, carry} = options
  if (!overlays && !directory) return {}
  const finder = new OverlayFinder(options)

  function apply(
    page: Page,
    subject: Omit<OverlaidFile, 'keepsLocal' | 'carry'>,
    layers: Layer[],
    file?: string
  ): void {
    if (layers.length === 0) return
    const found = overlayTree(
      page,
      {...subject, keepsLocal: onConflict === 'local', carry: carry === true},
      layers
    )
    for (const conflict of addNew(page.data.conflicts, found.conflicts, file))
      subject.report(conflictProblem(conflict, onConflict ?? 'fail'))
    if (!carry) return
    page.data.carried ??= []
    addNew(page.data.carried, found.carried, file)
  }

  return {
    frontMatter: true,
    steps: {
      *overlay(page) {
        const {tree, file, source, mdx, report} = page
        const inFolders = yield* finder.inFolders(
          page,
          yield* choose<string>(directory, file),
          file.path,
          report
        )
        const layers = [
          ...inFolders,
          ...(yield* finder.named(page, yield* choose<OverlayInput>(overlays, file)))
        ]
        if (layers.length > 0 && !source && tree.children.length > 0) {
          report(
            error(
              'overlay-no-source',
              'Cannot overlay a tree without its text, expected the file as the second argument of `run`'
            )
          )
        } else if (layers.length > 0) {
          // With `inOrder`, an earlier plugin may have read the front matter that is about to change.
          Object.assign(page.matter, {value: undefined, broken: false, isRead: false})
          apply(page, {tree, source, mdx, report, isPage: true}, layers)
          page.pass.contentAdded()
        }
      },
      matter: readMatter
    },
    *partial({tree, path, source, mdx, report}, page) {
      const layers = yield* finder.inFolders(page, yield* choose<string>(directory, page.file), path, report)
      apply(page, {tree, source, mdx, report, isPage: false}, layers, path)
    }
  }
}
