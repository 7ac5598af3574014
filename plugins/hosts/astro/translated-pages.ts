import {readFile} from 'node:fs/promises'
import {join, normalize} from 'pathe'

interface PluginContext {
  resolve(id: string, importer: string, options: object): Promise<unknown>
  addWatchFile(path: string): void
}

/**
 * The pages that are in no file, because each is another page in another language. Astro knows a page by its path, so
 * each has the path that a copy would have. A Vite plugin serves the source's text under that path.
 */
export class TranslatedPages {
  /** The absolute path of the source, by that of the translated page. */
  readonly sources = new Map<string, string>()
  readonly #root: string

  constructor(root: string) {
    this.#root = root
  }

  get vitePlugin(): object {
    const {sources} = this
    const root = this.#root
    const split = (id: string): [path: string, query: string] => {
      const [path = '', query] = id.split('?')
      return [normalize(path), query ? `?${query}` : '']
    }
    return {
      name: 'remark-quilt:translated-pages',
      enforce: 'pre',
      resolveId(this: PluginContext, id: string, importer: string | undefined, options: object): unknown {
        if (sources.size === 0) return undefined
        const [path, query] = split(id)
        // The dev server also asks by the address, which starts at the root.
        const page = [path, join(root, path)].find((name) => sources.has(name))
        if (page) return query.includes('astroRenderContent') ? undefined : page + query
        const source = importer && sources.get(split(importer)[0])
        return source ? this.resolve(id, source, {...options, skipSelf: true}) : undefined
      },
      load(this: PluginContext, id: string): Promise<string> | undefined {
        const source = sources.size > 0 ? sources.get(split(id)[0]) : undefined
        if (!source) return undefined
        this.addWatchFile(source)
        return readFile(source, 'utf8')
      }
    }
  }
}
