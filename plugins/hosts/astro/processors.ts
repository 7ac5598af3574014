import {fileURLToPath} from 'node:url'
import type {Plugin} from 'unified'
import type {MarkdownProcessor, SatteriOptions} from './api.js'
import type {AstroBuild} from './build.js'
import type {Expand} from './expander.js'
import {headingIdsPlugin} from './heading-ids.js'
import {finishIfPlain} from './plain-pages.js'

/** A processor that was made in another module outlives a restart of the dev server, and must not be wrapped twice. */
const unwrapped = new WeakMap<MarkdownProcessor, MarkdownProcessor>()

/**
 * Makes the site's processor run the suite. It is changed in place, once all integrations have had their say, because
 * they keep the object, tell the engines apart by its `name`, and add their plugins to its `options`.
 */
export async function joinProcessor(processor: MarkdownProcessor, site: AstroBuild): Promise<void> {
  if (processor.name === 'unified') {
    putFirst((processor.options as {remarkPlugins: unknown[]}).remarkPlugins, await remarkPluginFor(site))
    return
  }
  const isSatteri = processor.name === 'satteri'
  const {mdastPlugins, features = {}}: SatteriOptions = (isSatteri && processor.options) || {}
  if (mdastPlugins) putFirst(mdastPlugins, headingIdsPlugin)
  const own = unwrapped.get(processor) ?? {...processor}
  unwrapped.set(processor, own)

  function expanderFor(mdx: boolean, shared: {gfm?: boolean | undefined}): Expand {
    const dialect = {...features, mdx, isSatteri, gfm: (features.gfm ?? shared.gfm) !== false}
    let runner: Promise<Expand> | undefined
    return async (page) => {
      if (finishIfPlain(site, page)) return page.text
      runner ??= import('./suite.js').then(({createPageRunner}) => createPageRunner(site, dialect))
      return (await runner)(page)
    }
  }

  const createRenderer: MarkdownProcessor['createRenderer'] = async (shared) => {
    const renderer = await own.createRenderer(shared)
    const expand = expanderFor(false, shared)
    return {
      async render(text, options) {
        const frontmatter = options?.frontmatter ?? {}
        const path = options?.fileURL && fileURLToPath(options.fileURL)
        return renderer.render(await expand({text, path, frontmatter}), {...options, frontmatter})
      }
    }
  }
  processor.createRenderer = site.withCacheKey(createRenderer)

  const createMdxRenderer = own.createMdxRenderer?.bind(own)
  if (!createMdxRenderer) return
  processor.createMdxRenderer = async (shared, settings) => {
    const renderer = await createMdxRenderer(shared, settings)
    const expand = expanderFor(true, shared)
    return {
      async process(text, path, frontmatter) {
        return renderer.process(await expand({text, path, frontmatter}), path, frontmatter)
      }
    }
  }
}

export async function remarkPluginFor(site: AstroBuild): Promise<Plugin<[]>> {
  return (await import('./remark-plugin.js')).createRemarkPlugin(site)
}

/** Puts a plugin at the start of a list, in place of the one that an earlier start of the dev server has put there. */
function putFirst(list: unknown[], plugin: {name: string}): void {
  const others = list.filter((other) => !(typeof other === 'function' && other.name === plugin.name))
  list.splice(0, list.length, plugin, ...others)
}
