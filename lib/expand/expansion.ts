import type {Parents, RootContent} from 'mdast'
import {FileError} from '../files/file-error.js'
import {positionOf} from '../messages/origin.js'
import {warning} from '../messages/problem.js'
import type {Page} from '../suite/feature.js'
import {descendants, isContent} from '../tree/walk.js'
import type {Task} from '../values/task.js'
import {Contexts} from './contexts.js'
import {Budget, nodeSize} from './copy.js'
import {directivesIn, type ImportDirective, isInline} from './directives.js'
import {
  type Import,
  type ImportContext,
  ImportError,
  type Importer,
  ImportLimitError,
  type NewNodes,
  type Selection,
  type Source
} from './importer.js'
import {onlyParagraph} from './inline.js'
import {clampHeadings} from './meaning/headings.js'
import {hasBrackets, linkSharedLabels, type SharedDefinitions} from './meaning/shared-labels.js'
import {type Moved, Mover} from './mover.js'
import {Reporter} from './reporter.js'
import {rowsBelow} from './rows.js'
import {type BlockResult, withoutParts} from './splice.js'
import {enter, type Trail, variantKeyOf} from './trail.js'
import {Variables} from './variables.js'

/** Follows the directives of one page, and those in what they import. */
export class Expansion {
  readonly reporter: Reporter
  readonly #page: Page
  readonly #top: Source
  readonly #importers: readonly Importer[]
  readonly #directives: ImportDirective[]
  readonly #ownNodes: RootContent[]
  readonly #maxDepth: number
  readonly #budget: Budget
  readonly #contexts: Contexts
  readonly #mover: Mover
  /** For each file and set of variables, the definitions that its includes bring. */
  readonly #definitions = new Map<string, SharedDefinitions>()

  constructor(page: Page, top: Source, importers: readonly Importer[], directives: ImportDirective[]) {
    const limit = (name: keyof Importer['limits']): number | undefined =>
      importers.map(({limits}) => limits[name] ?? undefined).find((value) => value !== undefined)
    const rows = rowsBelow(directives, page, top)
    const tables = [...rows.values()]
    this.reporter = new Reporter(page.file.cwd)
    this.#page = page
    this.#top = top
    this.#importers = importers
    this.#directives = [...directives, ...directivesIn({type: 'root', children: tables}, importers)]
    this.#ownNodes = descendants([...top.tree.children, ...tables])
    this.#maxDepth = limit('maxDepth') ?? 32
    this.#budget = new Budget(limit('maxPageSize') ?? 20_000_000)
    this.#mover = new Mover(page, top, this.#ownNodes, this.#budget)
    const {anchors} = this.#mover
    this.#contexts = new Contexts(
      {
        page,
        top,
        charge: this.#budget.charge,
        linkToHeading: (link, heading) => anchors.linkToHeading(link, heading)
      },
      this.reporter
    )
    for (const [paragraph, table] of rows) this.#mover.splicer.rows.set(paragraph, table)
  }

  *run(): Task {
    const trail = {source: this.#top, part: '', variables: new Variables(), via: []}
    yield* this.#replace(this.#directives, trail, this.#ownNodes)
    this.#mover.finish()
  }

  /** Replaces the directives of one file. Its tree changes only after the last, as a directive may select from it. */
  *#replace(
    directives: ImportDirective[],
    trail: Trail,
    ownNodes: RootContent[],
    shared: SharedDefinitions = new Map()
  ): Task<SharedDefinitions> {
    const results = new Map<RootContent, BlockResult>()
    const parents = new Set<Parents>()
    for (const directive of directives) {
      const {node, parent} = directive
      const result = yield* this.#follow(directive, trail)
      addMissing(shared, result.shared)
      if (isInline(node)) this.#mover.inline.set(node, result)
      else {
        results.set(node, result)
        parents.add(parent)
      }
    }
    linkSharedLabels(ownNodes, trail.source.text, shared)
    this.#mover.splicer.splice(parents, results)
    return shared
  }

  *#follow(directive: ImportDirective, trail: Trail): Task<Moved & BlockResult> {
    const {node, importer} = directive
    const context = this.#contexts.create(directive, trail)
    const {report} = context
    try {
      this.#budget.spend(nodeSize)
      const found = yield* importer.resolve(node, context)
      const {nodes, shared, isEmpty} = yield* this.#importAll(found, directive, trail, report)
      for (const problem of found.variables?.nearMisses() ?? []) report(problem)
      if (isInline(node)) return {nodes: isEmpty ? [] : [onlyParagraph(nodes)], shared, report}

      const tooDeep = trail.outer ? undefined : clampHeadings(nodes)
      if (tooDeep) report(tooDeep)
      const unsplit = withoutParts(nodes, directive.parent)
      if (unsplit) {
        const reason =
          'Unexpected imported separator in a list item or quote, so it stays text, expected a region around it'
        report(warning('marker-misplaced', reason))
      }
      return {nodes: unsplit ?? nodes, shared, report, staysApart: found.staysApart}
    } catch (thrown) {
      if (!isFault(thrown) || (thrown instanceof ImportLimitError && trail.outer)) throw thrown
      report(thrown instanceof FileError ? thrown.toProblem() : thrown.problem)
      return {nodes: [importer.standIn(node)], report}
    }
  }

  /** Imports the one or more things that a directive names. It is empty if it names none, such as a missing optional file. */
  *#importAll(
    found: Import,
    directive: ImportDirective,
    trail: Trail,
    report: ImportContext['report']
  ): Task<Moved & {isEmpty: boolean}> {
    const all: Moved[] = []
    if ('each' in found)
      for (const task of found.each) all.push(yield* this.#import(yield* task, directive, trail))
    else all.push(yield* this.#import(found, directive, trail))
    const shared: SharedDefinitions = new Map()
    for (const moved of all) {
      addMissing(shared, moved.shared)
      this.#mover.splicer.addEdge(moved.nodes, {report, staysApart: found.staysApart})
    }
    return {nodes: all.flatMap(({nodes}) => nodes), shared, isEmpty: all.length === 0}
  }

  *#import(found: Selection | NewNodes, directive: ImportDirective, outer: Trail): Task<Moved> {
    const {node, importer, above, nesting} = directive
    const via = [...outer.via, {file: outer.source.path, position: positionOf(node)}]
    if (!found.source) {
      for (const made of descendants(found.nodes)) {
        this.#budget.spend(nodeSize + ('value' in made ? made.value.length : 0))
        if (found.from) made.data = {...made.data, origin: {file: found.from, via}}
      }
      this.#mover.anchors.addMade(found.nodes)
      return {nodes: found.nodes}
    }
    const trail = enter(outer, found, via, this.#maxDepth, this.#page.file.cwd)
    const expansion = this
    return yield* this.#mover.move(found, {
      trail,
      above,
      nesting,
      report: (problem) => this.reporter.add(importer, problem, {file: found.source.path, via}),
      *expand({tree, nodes}, inside) {
        const around = nodes.some(hasBrackets) ? yield* expansion.#definitionsAround(found, trail) : undefined
        return yield* expansion.#replace(
          directivesIn(tree, expansion.#importers, inside),
          trail,
          nodes,
          around
        )
      }
    })
  }

  /** Finds the files of definitions that a selection's own file includes elsewhere, as its `[label]`s may need them. */
  *#definitionsAround({source, part}: Selection, trail: Trail): Task<SharedDefinitions> {
    const key = variantKeyOf(trail)
    if (!part || this.#definitions.has(key)) return new Map(part ? this.#definitions.get(key) : [])
    const shared: SharedDefinitions = new Map()
    this.#definitions.set(key, shared)
    for (const directive of directivesIn(source.tree, this.#importers)) {
      if (!directive.importer.mayDefine?.(directive.node)) continue
      this.#budget.spend(nodeSize)
      try {
        const found = yield* directive.importer.resolve(
          directive.node,
          this.#contexts.create(directive, trail, true)
        )
        if ('each' in found || found.nodes.some(isContent)) continue
        addMissing(shared, (yield* this.#import(found, directive, trail)).shared)
      } catch (thrown) {
        // That directive is outside the selection, so its failure does not concern this page.
        if (!isFault(thrown)) throw thrown
      }
    }
    return new Map(shared)
  }
}

function isFault(thrown: unknown): thrown is ImportError | FileError {
  return thrown instanceof ImportError || thrown instanceof FileError
}

/** Of two definitions with one label, the first counts. */
function addMissing(shared: SharedDefinitions, more: SharedDefinitions | undefined): void {
  for (const [key, definition] of more ?? []) if (!shared.has(key)) shared.set(key, definition)
}
