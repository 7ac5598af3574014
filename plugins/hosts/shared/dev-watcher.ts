import {setTimeout} from 'node:timers/promises'
import {dirname, normalize} from 'pathe'
import {isInside} from '../../../lib/files/paths.js'

/** The part of the watcher of Vite's dev server that is used. */
export interface Watcher {
  add(path: string): unknown
  on(event: 'all', listener: (event: string, path: string) => void): unknown
  /** It is always there, but not in the types of a project without `@types/node`. */
  emit?(event: 'change', path: string): unknown
}

/**
 * Saving a file first empties it. The watcher may report that, and then drops all further changes for 50 milliseconds,
 * so a file that is read at once can stay empty for good. It is therefore read only after this many milliseconds.
 */
const writingTime = 100

/**
 * Makes Vite's dev server load a page again when something changes that the page was made from.
 *
 * Vite's own `addWatchFile` is not enough. It treats the file as an import, so it fails for a file that is still
 * missing and for a folder, and it is never reached for a page that has an error.
 */
export class DevWatcher {
  readonly #root: string
  readonly #watcher: Watcher
  /** The dependencies by the page's path. */
  readonly #pages = new Map<string, {paths: ReadonlySet<string>; file: string}>()

  /** `before` gets the dependencies that an event may have changed, before any page is loaded again. */
  constructor(root: string, watcher: Watcher, before?: (changed: string[]) => Promise<void>) {
    this.#root = normalize(root)
    this.#watcher = watcher
    watcher.on('all', async (event, name) => {
      await setTimeout(writingTime)
      const path = normalize(name)
      const changed = event === 'change' ? [path] : [path, dirname(path)]
      const pages = [...this.#pages.values()].filter(({paths}) => changed.some((path) => paths.has(path)))
      await before?.(changed)
      // Vite listens to `change`, and `all` does not hear this one, so pages that import each other cause no loop.
      for (const file of new Set(pages.map(({file}) => file))) watcher.emit?.('change', file)
    })
  }

  /** `file` is the file whose change makes Vite load the page again. */
  track(page: string, dependencies: readonly string[], file = page): void {
    this.#pages.set(page, {paths: new Set(dependencies), file})
    this.watch(dependencies)
  }

  /** Vite watches its root already. Naming a missing file there would hide the folder that is later made for it. */
  watch(paths: Iterable<string>): void {
    for (const path of paths) if (!isInside(this.#root, path)) this.#watcher.add(path)
  }
}
