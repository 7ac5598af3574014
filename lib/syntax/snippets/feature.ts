import {expand} from '../../expand/expand.js'
import type {Importer} from '../../expand/importer.js'
import {scopeOf} from '../../files/options.js'
import {schemaLoader} from '../../schemas/load-schema.js'
import type {Feature, Page, Pass} from '../../suite/feature.js'
import {paragraphFor} from '../../tree/positions.js'
import {blocksIn} from '../../tree/walk.js'
import type {Task} from '../../values/task.js'
import {buildIndex, defineLazily, metaHandlerProblems} from './build-index.js'
import {checkUuids, validateMeta} from './check-meta.js'
import {metaGrammar} from './meta-grammar.js'
import type {SnippetOptions} from './options.js'
import {loaderChooser, PageIndex} from './page-index.js'
import {resolveMarker} from './resolve.js'
import {type SnippetMarker, snippetGrammar, writeSnippetMarker} from './snippet-grammar.js'
import {hideMeta, rootWithMeta, snippetsToMarkdown} from './write.js'

export function snippetFeature(options: SnippetOptions, hasSections: () => boolean): Feature {
  const {markers, metaHandlers} = options
  const schema = schemaLoader('metaSchema', options.metaSchema)
  const loaderOf = loaderChooser(options)
  /** Only for the pages that have a marker or a meta block. */
  const catalogs = new WeakMap<Pass, PageIndex>()
  const catalogOf = (page: Page): PageIndex => {
    const catalog = catalogs.get(page.pass) ?? new PageIndex(page, options, loaderOf(page))
    catalogs.set(page.pass, catalog)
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
    if (blocks.length === 0 && !catalogs.has(page.pass)) return
    const validator = schema(page)
    if (validator) for (const block of blocks) yield* validateMeta(page, block, validator)

    const catalog = catalogOf(page)
    const scan = yield* catalog.scan()
    checkUuids(page, catalog, scan)
    const own = catalog.own()
    const faults = metaHandlers
      ? [own, scan.entries].flatMap((entries) => metaHandlerProblems(entries, metaHandlers))
      : []
    for (const problem of new Map(faults.map((fault) => [fault.reason, fault])).values()) page.report(problem)
    // The meta blocks of an earlier pass have left the tree, and its index has them.
    if (Object.hasOwn(page.data, 'snippets')) return
    defineLazily(page.data, 'snippets', () =>
      buildIndex([...own, ...catalog.elsewhere(scan.entries)], metaHandlers ?? undefined)
    )
  }

  return {
    grammars: [metaGrammar(hasSections), snippetGrammar(Object.keys(markers ?? {}))],
    frontMatter: true,
    toMarkdown: [snippetsToMarkdown],
    handlers: rootWithMeta,
    importer,
    isPending: (node) => node.type === 'metaBlock' || importer.claims(node),
    steps: {
      expand: (page) => expand(page, importer, () => scopeOf(page, options.root).path),
      validate,
      render(page) {
        if (catalogs.has(page.pass)) hideMeta(page.tree)
      }
    }
  }
}
