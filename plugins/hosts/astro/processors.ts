import {fileURLToPath} from 'node:url'
import type {MarkdownProcessor, SatteriOptions} from './api.js'
import type {AstroBuild} from './build.js'
import {Expander} from './expander.js'
import {headingIdsPlugin} from './heading-ids.js'

/** A processor that was made in another module outlives a restart of the dev server, and must not be wrapped twice. */
const unwrapped = new WeakMap<MarkdownProcessor, MarkdownProcessor>()

/**
 * Makes the site's processor run the suite. It is changed in place, once all integrations have had their say, because
 * they keep the object, tell the engines apart by its `name`, and add their plugins to its `options`.
 */
export function joinProcessor(processor: MarkdownProcessor, site: AstroBuild): void {
  if (processor.name === 'unified') {
    putFirst((processor.options as {remarkPlugins: unknown[]}).remarkPlugins, site.remarkPlugin)
    return
  }
  const isSatteri = processor.name === 'satteri'
  const {mdastPlugins, features = {}}: SatteriOptions = (isSatteri && processor.options) || {}
  if (mdastPlugins) putFirst(mdastPlugins, headingIdsPlugin)
  const own = unwrapped.get(processor) ?? {...processor}
  unwrapped.set(processor, own)

  const expanderFor = (mdx: boolean, shared: {gfm?: boolean | undefined}): Expander =>
    new Expander(site, {...features, mdx, isSatteri, gfm: (features.gfm ?? shared.gfm) !== false})

  const createRenderer: MarkdownProcessor['createRenderer'] = async (shared) => {
    const renderer = await own.createRenderer(shared)
    const expander = expanderFor(false, shared)
    return {
      async render(content, options) {
        const frontmatter = options?.frontmatter ?? {}
        const path = options?.fileURL && fileURLToPath(options.fileURL)
        return renderer.render(await expander.expand(content, path, frontmatter), {...options, frontmatter})
      }
    }
  }
  processor.createRenderer = site.withCacheKey(createRenderer)

  const createMdxRenderer = own.createMdxRenderer?.bind(own)
  if (!createMdxRenderer) return
  processor.createMdxRenderer = async (shared, settings) => {
    const renderer = await createMdxRenderer(shared, settings)
    const expander = expanderFor(true, shared)
    return {
      async process(content, path, frontmatter) {
        return renderer.process(await expander.expand(content, path, frontmatter), path, frontmatter)
      }
    }
  }
}

/** Puts a plugin at the start of a list, in place of the one that an earlier start of the dev server has put there. */
function putFirst(list: unknown[], plugin: {name: string}): void {
  const others = list.filter((other) => !(typeof other === 'function' && other.name === plugin.name))
  list.splice(0, list.length, plugin, ...others)
}
