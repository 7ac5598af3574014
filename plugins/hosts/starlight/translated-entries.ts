// Starlight shows a page in a language if the collection has the entry `<locale>/<id>`, and otherwise shows the default
// page with a notice. So such an entry is stored for each page that has a translation, with the path that a copy would
// have. A Markdown entry is rendered here, and is kept for as long as the files that it was made from are the same.
// An MDX entry is compiled later, from the text that `TranslatedPages` serves under that path.
import {existsSync, readFileSync} from 'node:fs'
import {fileURLToPath, pathToFileURL} from 'node:url'
import {extname, join, relative, resolve} from 'pathe'
import {isInside} from '../../../lib/files/paths.js'
import {reasonOf} from '../../../lib/messages/wording.js'
import {overlayNames} from '../../../lib/overlay/index.js'
import type {AstroBuild} from '../astro/build.js'
import {hashOf} from '../astro/ledger.js'
import type {MatterPass} from '../astro/matter-pass.js'
import {forLocale, missingLocaleFolder, overlayFolders} from '../shared/locales.js'
import type {Entry, EntryType, LoaderContext, Render} from './api.js'
import {editBase} from './edit-link.js'
import {holdsTranslation} from './holds-translation.js'

/** One page in one language. Its paths are absolute. */
interface Translation {
  id: string
  path: string
  source: string
  overlay: string
}

/** What is remembered of an entry between runs. */
interface CacheRecord {
  /** The files that it was made from, from the root of the site. */
  inputs: string[]
  hasMessages: boolean
}

const digestPrefix = 'remark-quilt:'

export function isTranslated(entry: Entry | undefined): boolean {
  return String(entry?.digest).startsWith(digestPrefix)
}

export class TranslatedEntries {
  readonly #site: AstroBuild
  readonly #context: LoaderContext
  readonly #matterPass: MatterPass
  readonly #docs: string
  readonly #renders = new Map<EntryType, Promise<Render>>()
  /** The files that the entries were made from, and the folders of the locales. */
  #inputs = new Set<string>()

  constructor(site: AstroBuild, context: LoaderContext, matterPass: MatterPass) {
    this.#site = site
    this.#context = context
    this.#matterPass = matterPass
    this.#docs = resolve(fileURLToPath(context.config.srcDir), 'content/docs')
  }

  /** Whether a change at this path can change an entry. */
  dependOn(path: string): boolean {
    const {locales} = this.#site
    const folders = locales.names.flatMap((locale) => locales.foldersOf(locale))
    return this.#inputs.has(path) || folders.some((folder) => isInside(folder, path))
  }

  warnOfMissingFolders(): void {
    const {locales, root} = this.#site
    for (const locale of locales.names.filter(
      (name) => name !== locales.main && !existsSync(join(this.#docs, name))
    ))
      forLocale(locales.given, root, locale, (directory) =>
        this.#context.logger.warn(missingLocaleFolder(directory))
      )
  }

  /** Brings the entries up to date with the pages and their overlays. */
  async update(): Promise<void> {
    const {store, meta, logger} = this.#context
    const {sources} = this.#site.translated
    const translations = this.#findTranslations()
    const [ids, paths] = [
      new Set(translations.map(({id}) => id)),
      new Set(translations.map(({path}) => path))
    ]
    for (const {id} of store.values().filter((entry) => isTranslated(entry) && !ids.has(entry.id))) {
      store.delete(id)
      meta.delete(digestPrefix + id)
    }
    for (const path of sources.keys()) if (!paths.has(path)) sources.delete(path)
    for (const {path, source} of translations) sources.set(path, source)

    const base = await editBase(this.#context)
    this.#inputs = new Set()
    for (const translation of translations) {
      try {
        await this.#store(translation, base)
      } catch (thrown) {
        if (!this.#site.isDev) throw thrown
        logger.error(`Cannot make the page \`${translation.id}\`: ${reasonOf(thrown)}`)
      }
    }
  }

  #findTranslations(): Translation[] {
    const {locales, root: siteRoot} = this.#site
    const entries = this.#context.store.values().filter((entry) => !isTranslated(entry))
    const written = new Set(entries.map(({id}) => id))
    const others = locales.names.filter((name) => name !== locales.main)
    return others.flatMap((locale) => {
      const {root, folders} = overlayFolders(forLocale(locales.given, siteRoot, locale), siteRoot)
      const own = folders.filter((folder) => locales.foldersOf(locale).includes(folder))
      return entries.flatMap((entry): Translation[] => {
        const source = resolve(siteRoot, entry.filePath ?? '')
        const isPage =
          /^\.mdx?$/.test(extname(source)) && isInside(this.#docs, source) && isInside(root, source)
        if (!isPage || others.includes(entry.id.split('/')[0] ?? '')) return []
        const id = this.#inLocale(entry.id === 'index' ? '' : entry.id, locale)
        const path = join(this.#docs, this.#inLocale(relative(this.#docs, source), locale))
        const names = overlayNames(relative(root, source))
        const overlay = own
          .flatMap((folder) => names.map((name) => join(folder, name)))
          .find(holdsTranslation)
        // A page that was written in that language wins.
        return overlay && !written.has(id) && !existsSync(path) ? [{id, path, source, overlay}] : []
      })
    })
  }

  /** The default locale may have a folder of its own, which the locale's then replaces. */
  #inLocale(name: string, locale: string): string {
    const parts = name.split('/').filter(Boolean)
    return [
      locale,
      ...parts.slice(this.#site.locales.mainHasFolder && parts[0] === this.#site.locales.main ? 1 : 0)
    ].join('/')
  }

  async #store({id, path, source, overlay}: Translation, editBase: string | undefined): Promise<void> {
    const {store, meta, entryTypes, parseData, generateDigest, collectionMetadata} = this.#context
    const {root, pages} = this.#site
    const type = entryTypes.get(extname(source))
    if (!type) return
    const filePath = relative(root, path)
    // A file that changes while the page is made must not count as seen, so each keeps the first hash that it got.
    const hashes = new Map([source, overlay].map((input) => [input, hashOf(input)]))
    const digestOf = (inputs: string[]): string => {
      for (const input of inputs) {
        this.#inputs.add(input)
        if (!hashes.has(input)) hashes.set(input, hashOf(input))
      }
      return (
        digestPrefix +
        generateDigest(JSON.stringify([editBase, filePath, inputs.map((input) => hashes.get(input))]))
      )
    }
    const known = store.get(id)
    const record: CacheRecord | undefined = JSON.parse(meta.get(digestPrefix + id) ?? 'null') ?? undefined
    // An entry with messages is made once in each run of Astro, so that they are printed again.
    const mayBeKept = record && (!record.hasMessages || pages.has(path))
    if (known && mayBeKept && known.digest === digestOf(record.inputs.map((name) => resolve(root, name)))) {
      if (known.deferredRender) store.addModuleImport(filePath)
      if (known.assetImports) store.addAssetImports(known.assetImports, filePath)
      return
    }

    const {data: written, body} = await type.getEntryInfo({
      contents: readFileSync(source, 'utf8'),
      fileUrl: pathToFileURL(source)
    })
    const {matter, dependencies} = await this.#matterPass.expand(path, written)
    // Starlight would link to the path of the entry, where there is no file.
    if (matter.editUrl === undefined || matter.editUrl === true)
      matter.editUrl = editBase ? editBase + encodeURI(relative(root, overlay)) : false
    const data = await parseData({id, data: matter, filePath: source})
    const render = await this.#renderOf(type)
    const rendered = await render?.(
      {id, data: written, body, filePath: path},
      {collection: collectionMetadata}
    )

    const page = rendered && pages.get(path)
    const inputs = [...new Set([source, ...dependencies, ...(page?.dependencies ?? [])])]
    const hasMessages = Boolean(page?.lines.length)
    meta.set(
      digestPrefix + id,
      JSON.stringify({inputs: inputs.map((input) => relative(root, input)), hasMessages})
    )
    const content = rendered
      ? {rendered, assetImports: rendered.metadata?.imagePaths}
      : {deferredRender: true}
    store.delete(id)
    store.set({id, data, body, filePath, digest: digestOf(inputs), ...content})
  }

  #renderOf(type: EntryType): Promise<Render> | undefined {
    const render = this.#renders.get(type) ?? type.getRenderFunction?.(this.#context.config)
    if (render) this.#renders.set(type, render)
    return render
  }
}
