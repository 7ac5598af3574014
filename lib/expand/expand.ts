import type {Root} from 'mdast'
import {locate} from '../files/paths.js'
import {originOf} from '../messages/origin.js'
import type {Feature, Page} from '../suite/feature.js'
import type {Task} from '../values/task.js'
import {directivesIn} from './directives.js'
import {Expansion} from './expansion.js'
import type {Importer} from './importer.js'

/**
 * The `expand` step of each importer. The first to run follows the directives of all plugins that take part in this
 * pass, which leaves none for the others. Inside imported text, the directives of every attached plugin are followed.
 */
export function* expand(page: Page, importer: Importer, pathOf: () => string): Task {
  const {pass, suite} = page
  const importersOf = (features: Iterable<Feature>) =>
    [...features].flatMap((feature) => feature.importer ?? [])
  // Facts about a tree are cached by its root object. This tree changes between passes, so each pass gets a new root.
  const tree: Root = {...page.tree}
  const directives = directivesIn(tree, importersOf(pass.features)).filter(
    ({node}) => !originOf(node)?.isRemote
  )
  if (directives.length === 0) return

  const path = pathOf()
  const real = importer.loader.usesDisk ? locate(path).real : path
  const top = {path, real, text: page.source, tree, mdx: page.mdx}
  const expansion = new Expansion(page, top, importersOf(suite.features.values()), directives)
  yield* expansion.run()
  page.tree.children = tree.children
  pass.contentAdded()
  for (const feature of suite.features.values())
    for (const problem of expansion.reporter.of(feature.importer)) pass.report(feature, problem)
}
