import {LRUCache} from 'lru-cache'
import {isAbsolute, relative, resolve} from 'pathe'
import type {VFile} from 'vfile'
import {readBytes, realPathOf, versionOf} from '#platform'
import {decode} from '../../files/decode.js'
import {error, type Problem, reasonOf, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Page} from '../../suite/feature.js'
import {type Task, wait} from '../../suite/task.js'
import {OverlayError} from '../errors.js'
import {type Layer, type OverlayInput, readLayer} from '../layer.js'

type Nothing = false | null | undefined
type OneOrMore<Item> = Item | Nothing | readonly (Item | Nothing)[]
type ByFile<Item> = (file: VFile) => OneOrMore<Item> | PromiseLike<OneOrMore<Item>>

/** Values in order, where a function of the file stands for what it returns. */
export type Choice<Item> = OneOrMore<Item | ByFile<Item>>

export const overlayExtensions = ['.overlay.json', '.overlay.md'] as const

/** `guide/a.md` has `guide/a.overlay.json` and `guide/a.overlay.md`. */
export const overlayNames = (page: string): string[] =>
  overlayExtensions.map((extension) => page.replace(/\.[^./\\]+$/, '') + extension)

/** A string of several lines, or one that starts like a directive or JSON, is an overlay's text. */
export const isPath = (input: OverlayInput): input is string =>
  typeof input === 'string' && !/\n|^\s*(?:::|\{")/.test(input)

const isBelow = (folder: string, path: string): boolean =>
  relative(folder, path).split('/')[0] !== '..' && !isAbsolute(relative(folder, path))

export function* choose<Item>(choice: Choice<Item>, file: VFile): Task<Item[]> {
  const items: unknown[] = []
  for (const entry of [choice].flat())
    items.push(typeof entry === 'function' ? yield* wait((entry as ByFile<Item>)(file)) : entry)
  return items.flat().filter(Boolean) as Item[]
}

/** Reads the overlays of one plugin. A file is read again only when it has changed. */
export class OverlayFinder {
  readonly #root: string | undefined
  readonly #cache = new LRUCache<string, {version: string; layer: Layer}>({maxSize: 8_000_000})

  constructor(root: string | undefined) {
    this.#root = root
  }

  /** The overlays that the `overlays` option names. */
  named(page: Page, inputs: readonly OverlayInput[]): Layer[] {
    return inputs.flatMap((input) => {
      if (!isPath(input)) return attempt(page.report, '', () => readLayer(input))
      const path = this.#resolve(page.file, input)
      const layers = this.#read(page, path, page.report)
      if (!layers) page.report(error('overlay-missing', `Cannot find the overlay ${quote(input)}`))
      return layers ?? []
    })
  }

  /** The overlays that the folders hold for a page or a partial. */
  inFolders(
    page: Page,
    folders: readonly string[],
    source: string | undefined,
    report: (problem: Problem) => void
  ): Layer[] {
    if (folders.length === 0) return []
    const {cwd} = page.file
    const root = resolve(cwd, this.#root ?? '.')
    const name = source && nameBelow(root, resolve(cwd, source))
    if (!name) {
      const cause = source ? `outside \`root\` (${quote(root)})` : 'without a path'
      report(warning('overlay-missing', `Cannot look in \`directory\` for the overlay of a file ${cause}`))
      return []
    }
    return folders.flatMap((given) => {
      const folder = this.#resolve(page.file, given)
      const real = realPathOf(folder)
      if (!real && source === page.file.path)
        report(warning('overlay-missing', `Cannot find the overlay directory ${quote(given)}`))
      return overlayNames(name).flatMap((overlay) => {
        // A file system may keep accents in either form.
        const spellings = [overlay, overlay.normalize('NFC'), overlay.normalize('NFD')].map((form) =>
          resolve(folder, form)
        )
        const path =
          [...new Set(spellings)].find((spelling) => versionOf(spelling)) ?? resolve(folder, overlay)
        const target = realPathOf(path)
        if (!target || [real, realPathOf(root)].some((allowed) => allowed && isBelow(allowed, target)))
          return this.#read(page, path, report) ?? []
        report(
          error(
            'overlay-missing',
            `Cannot use the overlay ${quote(relative(cwd, path))}, a link that leads out of \`directory\` and \`root\``
          )
        )
        return []
      })
    })
  }

  /** From the current folder, or else from `root`. */
  #resolve({cwd}: VFile, path: string): string {
    const [near, inRoot] = [resolve(cwd, path), resolve(cwd, this.#root ?? '.', path)]
    return near !== inRoot && !realPathOf(near) && realPathOf(inRoot) ? inRoot : near
  }

  #read(page: Page, path: string, report: (problem: Problem) => void): Layer[] | undefined {
    page.depend(path)
    const version = versionOf(path)
    if (version === undefined) return undefined
    const known = this.#cache.get(path)
    if (known?.version === version) return [known.layer]
    const name = isBelow(resolve(page.file.cwd), path) ? relative(resolve(page.file.cwd), path) : path
    return attempt(report, name, () => {
      const text = decode(readBytes(path))
      const layer = readLayer(text, name)
      this.#cache.set(path, {version, layer}, {size: text.length + 1})
      return layer
    })
  }
}

/** Either may be named through a link. */
function nameBelow(root: string, path: string): string | undefined {
  if (isBelow(root, path)) return relative(root, path)
  const [realRoot = root, realPath = path] = [realPathOf(root), realPathOf(path)]
  return isBelow(realRoot, realPath) ? relative(realRoot, realPath) : undefined
}

function attempt(report: (problem: Problem) => void, name: string, read: () => Layer): Layer[] {
  try {
    return [read()]
  } catch (thrown) {
    const {code, message} =
      thrown instanceof OverlayError ? thrown : new OverlayError('overlay-damaged', name, reasonOf(thrown))
    report(code === 'overlay-version' ? error('overlay-version', message) : error('overlay-damaged', message))
    return []
  }
}
