import {scopeOf} from '../files/options.js'
import {expand} from '../imports/expand.js'
import type {Importer} from '../imports/importer.js'
import {paragraphFor} from '../imports/place.js'
import {metaGrammar} from '../markers/meta.js'
import {type SnippetMarker, snippetGrammar, writeSnippetMarker} from '../markers/snippet.js'
import {blocksIn} from '../regions/outline.js'
import {schemaLoader} from '../schemas/load-schema.js'
import type {Feature, Page} from '../suite/feature.js'
import type {Task} from '../suite/task.js'
import {buildIndex, defineLazily, runHandlers} from './build-index.js'
import {Catalog, loaderChooser} from './catalog.js'
import {checkUuids, validateMeta} from './check-meta.js'
import {hideMeta} from './hide-meta.js'
import type {SnippetOptions} from './options.js'
import {resolveMarker} from './resolve.js'
import {rootWithMeta, snippetsToMarkdown} from './write.js'

export function snippetFeature(options: SnippetOptions, hasSections: () => boolean): Feature {
  const {markers, metaHandlers} = options
  const labels = new Set([
    'snippet',
    'reference',
    ...Object.keys(markers ?? {}).map((label) => label.toLowerCase())
  ])
  const schema = schemaLoader('metaSchema', options.metaSchema)
  const loaderOf = loaderChooser(options)
  /** Only for the pages that have a marker or a meta block. */
  const catalogs = new WeakMap<Page['data'], Catalog>()
  const catalogOf = (page: Page): Catalog => {
    const catalog = catalogs.get(page.data) ?? new Catalog(page, options, loaderOf(page))
    catalogs.set(page.data, catalog)
    return catalog
  }

  const importer: Importer = {
    limits: options,
    loader: loaderOf(),
    claims: (node) => node.type === 'snippetMarker',
    resolve: (node, context) =>
      resolveMarker(node as SnippetMarker, catalogOf(context.page), context, options),
    standIn: (node) => paragraphFor(node, writeSnippetMarker(node as SnippetMarker))
  }

  function* validate(page: Page): Task {
    const blocks = blocksIn(page.tree).filter((node) => node.type === 'metaBlock')
    if (blocks.length === 0 && !catalogs.has(page.data)) return
    const validator = schema(page)
    if (validator) for (const block of blocks) yield* validateMeta(page, block, validator)

    const catalog = catalogOf(page)
    const scan = yield* catalog.scan()
    checkUuids(page, catalog, scan)
    const own = catalog.own()
    const faults = metaHandlers
      ? [own, scan.entries].flatMap((entries) => runHandlers(entries, metaHandlers))
      : []
    for (const problem of new Map(faults.map((fault) => [fault.reason, fault])).values()) page.report(problem)
    defineLazily(page.data, 'snippets', () =>
      buildIndex([...own, ...catalog.elsewhere(scan.entries)], metaHandlers ?? undefined)
    )
  }

  return {
    grammars: [metaGrammar(hasSections), snippetGrammar(labels)],
    frontMatter: true,
    toMarkdown: [snippetsToMarkdown],
    handlers: rootWithMeta,
    importer,
    steps: {
      expand: (page) => expand(page, importer, () => scopeOf(page, options.root).path),
      validate,
      render(page) {
        if (catalogs.has(page.data)) hideMeta(page.tree)
      }
    }
  }
}
