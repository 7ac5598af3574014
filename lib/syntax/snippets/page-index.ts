import {relative} from 'pathe'
import {Loader} from '../../files/loader.js'
import {scopeOf} from '../../files/options.js'
import {locate} from '../../files/paths.js'
import type {Page} from '../../suite/feature.js'
import type {Task} from '../../values/task.js'
import type {SnippetOptions} from './options.js'
import {entriesOf, type IndexEntry, metasIn} from './sections.js'
import {type Scan, type SiteAccess, siteOf} from './site.js'

const nothing: Scan = {paths: [], folders: [], entries: [], byUuid: new Map(), faults: []}

/** The sections that one page can use. Its own come from its tree, not from the disk. */
export class PageIndex {
  readonly reader: SiteAccess
  /** The page's path from `root`. */
  readonly name: string
  readonly #files: string[]
  readonly #realName: string
  #scan: Scan | undefined
  #isFresh = false

  constructor(page: Page, options: SnippetOptions, loader: Loader) {
    const scope = scopeOf(page, options.root)
    this.reader = {page, loader, scope}
    this.name = relative(scope.root, scope.path)
    this.#files = [options.files ?? []].flat()
    this.#realName = loader.usesDisk ? relative(locate(scope.root).real, locate(scope.path).real) : this.name
  }

  get hasFiles(): boolean {
    return this.#files.length > 0
  }

  *scan(): Task<Scan> {
    this.#scan ??= this.hasFiles ? yield* siteOf(this.#files, this.reader).current(this.reader) : nothing
    return this.#scan
  }

  /** Scans the files again, once per page, before an id is reported as unknown. */
  *rescan(): Task<Scan> {
    if (this.hasFiles && !this.#isFresh)
      this.#scan = yield* siteOf(this.#files, this.reader).refresh(this.reader)
    this.#isFresh = true
    return yield* this.scan()
  }

  own(): IndexEntry[] {
    const {tree} = this.reader.page
    return entriesOf(tree, metasIn(tree), this.name)
  }

  elsewhere(entries: readonly IndexEntry[] = []): IndexEntry[] {
    return entries.filter(({section}) => section.file !== this.name && section.file !== this.#realName)
  }
}

/** Makes a function that gives the loader of `remarkImports`, to share its cache, unless this plugin has its own settings. */
export function loaderChooser(options: SnippetOptions): (page?: Page) => Loader {
  const own = new Loader(options)
  const isSpecial = options.load || typeof options.maxFileSize === 'number'
  return (page) => (isSpecial ? own : (page?.suite.features.get('remarkImports')?.importer?.loader ?? own))
}
