import {relative, resolve} from 'pathe'
import type {VFile} from 'vfile'
import {FileError} from '../../files/file-error.js'
import {Loader, type ReadScope, type TextFile} from '../../files/loader.js'
import {type FileOptions, type PageScope, scopeOf} from '../../files/options.js'
import {isInside, locate, nameOf} from '../../files/paths.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Page} from '../../suite/feature.js'
import {type Task, wait} from '../../values/task.js'
import {OverlayError} from '../errors.js'
import {type Layer, type OverlayInput, readLayer} from '../layer.js'
import {misplacedFolder, namesakeOf, overlayNames} from './folder.js'

type Nothing = false | null | undefined
type OneOrMore<Item> = Item | Nothing | readonly (Item | Nothing)[]
type ByFile<Item> = (file: VFile) => OneOrMore<Item> | PromiseLike<OneOrMore<Item>>

/** Values in order, where a function of the file stands for what it returns. */
export type Choice<Item> = OneOrMore<Item | ByFile<Item>>

/** A string of several lines, or one that starts like a directive or JSON, is an overlay's text. */
const isPath = (input: OverlayInput): input is string =>
  typeof input === 'string' && !/\n|^\s*(?:::|\{")/.test(input)

export function* choose<Item>(choice: Choice<Item>, file: VFile): Task<Item[]> {
  const items: unknown[] = []
  for (const entry of [choice].flat())
    items.push(typeof entry === 'function' ? yield* wait((entry as ByFile<Item>)(file)) : entry)
  return items.flat().filter(Boolean) as Item[]
}

type Folder = {folder: string; root: string; exists: boolean}
type Report = (problem: Problem) => void

/** Reads the overlays of one plugin. A file is checked again only when it has changed. */
export class OverlayFinder {
  readonly #root: FileOptions['root']
  readonly #loader: Loader
  readonly #folders = new Map<string, Folder>()
  readonly #layers = new WeakMap<TextFile, Layer>()
  readonly #trusted: boolean

  constructor(options: FileOptions & {trusted?: boolean | null | undefined}) {
    this.#trusted = options.trusted === true
    this.#root = options.root
    this.#loader = new Loader(options)
  }

  /** The overlays that the `overlays` option names, which may be anywhere. */
  *named(page: Page, inputs: readonly OverlayInput[]): Task<Layer[]> {
    const scope = scopeOf(page, this.#root)
    const layers: Layer[] = []
    for (const input of inputs) {
      try {
        if (!isPath(input)) layers.push(readLayer(input, '', this.#trusted))
        else
          layers.push(
            this.#layerOf(
              yield* this.#loader.read(this.#resolve(scope, input), {...scope, root: undefined}),
              scope
            )
          )
      } catch (thrown) {
        page.report(toProblem(thrown))
      }
    }
    return layers
  }

  /** The overlays that the folders hold for a page or a partial. */
  *inFolders(
    page: Page,
    folders: readonly string[],
    source: string | undefined,
    report: Report
  ): Task<Layer[]> {
    if (folders.length === 0) return []
    const scope = scopeOf(page, this.#root)
    const path = source && resolve(scope.cwd, source)
    const name = path && nameBelow(scope.root, page.host.overlayPath?.(path) ?? path)
    if (!name) {
      const cause = source ? `outside \`root\` (\`${scope.root}\`)` : 'without a path'
      report(warning('overlay-directory', `Cannot look in \`directory\` for the overlay of a file ${cause}`))
      return []
    }
    const layers: Layer[] = []
    for (const given of folders) {
      const {folder, root, exists} = this.#folder(scope, given)
      if (!exists && source === page.file.path)
        report(warning('overlay-directory', `Cannot find the overlay directory ${quote(given)}`))
      const before = layers.length
      for (const overlay of overlayNames(name)) {
        try {
          const file = yield* this.#loader.find(resolve(folder, overlay), {
            ...scope,
            root,
            fallback: undefined
          })
          if (file) layers.push(this.#layerOf(file, scope))
        } catch (thrown) {
          report(toProblem(thrown))
        }
      }
      const mayBeMisplaced =
        exists && layers.length === before && source === page.file.path && this.#loader.usesDisk
      const problem = mayBeMisplaced && misplacedFolder(folder, given, name, scope)
      if (problem) report(problem)
    }
    const namesake = layers.length > 0 && this.#loader.usesDisk && namesakeOf(resolve(scope.root, name))
    if (namesake) {
      const reason = `Unexpected page \`${nameOf(namesake, scope.cwd)}\` that shares the overlay \`${layers[0]?.name}\` with this one, expected one of the pages to be renamed`
      report(warning('overlay-clash', reason))
    }
    return layers
  }

  /** `root` is what a link in the folder may not leave. */
  #folder(scope: PageScope, given: string): Folder {
    const key = [scope.cwd, scope.root, given].join('\0')
    const known = this.#folders.get(key)
    if (known?.exists) return known
    const folder = this.#resolve(scope, given)
    const {real, exists} = locate(folder)
    const root = isInside(scope.root, folder) && isInside(locate(scope.root).real, real) ? scope.root : folder
    const found = {folder, root, exists: exists || !this.#loader.usesDisk}
    this.#folders.set(key, found)
    return found
  }

  /** From the current folder, or else from `root`. */
  #resolve({cwd, root}: PageScope, path: string): string {
    const [near, inRoot] = [resolve(cwd, path), resolve(root, path)]
    return near !== inRoot && this.#loader.usesDisk && !locate(near).exists && locate(inRoot).exists
      ? inRoot
      : near
  }

  #layerOf(file: TextFile, {cwd}: ReadScope): Layer {
    const layer = this.#layers.get(file) ?? readLayer(file.text, nameOf(file.path, cwd), this.#trusted)
    this.#layers.set(file, layer)
    return layer
  }
}

/** Either may be named through a link. */
function nameBelow(root: string, path: string): string | undefined {
  if (isInside(root, path)) return relative(root, path)
  const [realRoot, realPath] = [locate(root).real, locate(path).real]
  return isInside(realRoot, realPath) ? relative(realRoot, realPath) : undefined
}

function toProblem(thrown: unknown): Problem {
  if (thrown instanceof FileError || thrown instanceof OverlayError) return thrown.toProblem()
  throw thrown
}
