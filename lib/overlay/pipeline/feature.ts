import type {LoaderOptions} from '../../files/loader.js'
import {error} from '../../messages/problem.js'
import type {Feature, Page} from '../../suite/feature.js'
import {readMatter} from '../../suite/page-matter.js'
import {type Conflict, conflictProblem, type OnConflict} from '../conflict.js'
import type {Layer, OverlayInput} from '../layer.js'
import {type Choice, choose, OverlayFinder} from './find-overlays.js'
import {type OverlaidFile, overlayTree} from './overlay-tree.js'

export interface OverlayOptions extends LoaderOptions {
  /** Patches, paths, or a function of the file that gives them. They stack in order, after those of `directory`. */
  overlays?: Choice<OverlayInput>
  /** Holds `guide/a.po`, `guide/a.overlay.json` or `guide/a.overlay.md` for the page or partial `guide/a.md`. Several stack in order. */
  directory?: Choice<string>
  /** The folder that `directory` mirrors; the file's `cwd` by default. */
  root?: string | null | undefined
  /** `fail` (the default) makes each conflict an error. `base` shows the new source and `local` the stale edit, with a warning. */
  onConflict?: OnConflict | null | undefined
  /** Whether the text of a PO file may add imports, ESM and expressions that its source lacks. Default: `false`. */
  trusted?: boolean | null | undefined
}

export function overlayFeature(options: OverlayOptions): Feature {
  const {overlays, directory, onConflict} = options
  if (!overlays && !directory) return {}
  const finder = new OverlayFinder(options)

  function apply(
    page: Page,
    subject: Omit<OverlaidFile, 'keepsLocal'>,
    layers: Layer[],
    file?: string
  ): void {
    if (layers.length === 0) return
    for (const found of overlayTree(page, {...subject, keepsLocal: onConflict === 'local'}, layers)) {
      const conflict = file ? {...found, file} : found
      // A partial that is imported twice has each conflict once.
      const isKnown = (other: Conflict): boolean =>
        other.file === file && other.id === found.id && other.overlay === found.overlay
      if (file && page.data.conflicts.some(isKnown)) continue
      page.data.conflicts.push(conflict)
      subject.report(conflictProblem(conflict, onConflict ?? 'fail'))
    }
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
