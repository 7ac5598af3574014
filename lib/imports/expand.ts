import type {Root} from 'mdast'
import {locate} from '../files/paths.js'
import type {Page} from '../suite/feature.js'
import type {Task} from '../suite/task.js'
import {directivesIn} from './directives.js'
import {Expansion} from './expansion.js'
import type {Importer} from './importer.js'

/** By the data of a run, which all its steps share. */
const expansions = new WeakMap<Page['data'], Expansion | undefined>()

/** The step of each importer. The first to run expands the page for all; each then reports what is its own. */
export function* expand(page: Page, importer: Importer, pathOf: () => string): Task {
  if (!expansions.has(page.data)) {
    const importers = [...page.suite.features.values()].flatMap((feature) => feature.importer ?? [])
    // Its own root object, so that what is derived from it is not remembered past this run.
    const tree: Root = {...page.tree}
    const directives = directivesIn(tree, importers)
    expansions.set(page.data, undefined)
    if (directives.length === 0) return
    const path = pathOf()
    const real = importer.loader.usesDisk ? locate(path).real : path
    const expansion = new Expansion(page, {path, real, text: page.source, tree, mdx: page.mdx}, importers)
    expansions.set(page.data, expansion)
    yield* expansion.run(directives)
    page.tree.children = tree.children
  }
  for (const problem of expansions.get(page.data)?.reporter.of(importer) ?? []) page.report(problem)
}
