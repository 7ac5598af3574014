import {error} from '../../messages/problem.js'
import type {Imported, Page} from '../../suite/feature.js'
import type {Task} from '../../values/task.js'
import {type Conflict, conflictProblem} from '../conflict.js'
import type {Layer, OverlayInput} from '../layer.js'
import {choose, OverlayFinder} from './find-overlays.js'
import type {OverlayOptions} from './options.js'
import {type OverlaidFile, overlayTree} from './overlay-tree.js'

/** Each finds the overlays of a file, applies them to its tree, and reports their conflicts. */
interface OverlaySteps {
  page(page: Page): Task
  partial(partial: Imported, page: Page): Task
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

export function overlaySteps(options: OverlayOptions): OverlaySteps {
  const {overlays, directory, onConflict, carry} = options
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
    *page(page) {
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
    *partial({tree, path, source, mdx, report}, page) {
      const layers = yield* finder.inFolders(page, yield* choose<string>(directory, page.file), path, report)
      apply(page, {tree, source, mdx, report, isPage: false}, layers, path)
    }
  }
}
