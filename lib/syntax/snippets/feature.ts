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
  /** Only a page with a marker or a meta block gets an index. */
  const pageIndexes = new WeakMap<Pass, PageIndex>()
  const pageIndexOf = (page: Page): PageIndex => {
    const pageIndex = pageIndexes.get(page.pass) ?? new PageIndex(page, options, loaderOf(page))
    pageIndexes.set(page.pass, pageIndex)
    return pageIndex
  }

  const importer: Importer = {
    limits: options,
    loader: loaderOf(),
    claims: (node) => node.type === 'snippetMarker',
    resolve: (node, context) =>
      resolveMarker(node as SnippetMarker, pageIndexOf(context.page), context, options),
    standIn: (node) => paragraphFor(node, writeSnippetMarker(node as SnippetMarker))
  }

  function* validate(page: Page): Task {
    const blocks = blocksIn(page.tree).filter((node) => node.type === 'metaBlock')
    if (blocks.length === 0 && !pageIndexes.has(page.pass)) return
    const validator = schema(page)
    if (validator) for (const block of blocks) yield* validateMeta(page, block, validator)

    const pageIndex = pageIndexOf(page)
    const scan = yield* pageIndex.scan()
    checkUuids(page, pageIndex, scan)
    const own = pageIndex.own()
    const faults = metaHandlers
      ? [own, scan.entries].flatMap((entries) => metaHandlerProblems(entries, metaHandlers))
      : []
    for (const problem of new Map(faults.map((fault) => [fault.reason, fault])).values()) page.report(problem)
    // The meta blocks of an earlier pass have left the tree, and its index has them.
    if (Object.hasOwn(page.data, 'snippets')) return
    defineLazily(page.data, 'snippets', () =>
      buildIndex([...own, ...pageIndex.elsewhere(scan.entries)], metaHandlers ?? undefined)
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
        if (pageIndexes.has(page.pass)) hideMeta(page.tree)
      }
    }
  }
}
