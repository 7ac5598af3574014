import type {Root} from 'mdast'
import {locate} from '../files/paths.js'
import {originOf} from '../messages/origin.js'
import type {Feature, Page, Pass} from '../suite/feature.js'
import type {Task} from '../values/task.js'
import {directivesIn} from './directives.js'
import {Expansion} from './expansion.js'
import type {Importer} from './importer.js'

/** The passes in which one importer has searched the tree in vain, so that the next need not. */
const withoutDirectives = new WeakSet<Pass>()

/**
 * The `expand` step of each importer. The first to run follows the directives of all plugins that take part in this
 * pass, which leaves none for the others. Inside imported text, the directives of every attached plugin are followed.
 */
export function* expand(page: Page, importer: Importer, pathOf: () => string): Task {
  const {pass, suite} = page
  if (withoutDirectives.has(pass)) return
  const importersOf = (features: Iterable<Feature>) =>
    [...features].map((feature) => feature.importer).filter((importer) => importer !== undefined)
  // Facts about a tree are cached by its root object. This tree changes between passes, so each pass gets a new root.
  const tree: Root = {...page.tree}
  const directives = directivesIn(tree, importersOf(pass.features)).filter(
    ({node}) => !originOf(node)?.isRemote
  )
  if (directives.length === 0) return void withoutDirectives.add(pass)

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
