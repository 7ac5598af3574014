import type {RootContent} from 'mdast'
import {FileError} from '../files/file-error.js'
import {positionOf} from '../messages/origin.js'
import {type Problem, warning} from '../messages/problem.js'
import type {Page} from '../suite/feature.js'
import {descendants, isContent} from '../tree/walk.js'
import type {Task} from '../values/task.js'
import {Budget, nodeSize} from './copy.js'
import {directivesIn, type ImportDirective} from './directives.js'
import {
  type Import,
  type ImportContext,
  ImportError,
  type Importer,
  ImportLimitError,
  type Selection,
  type Source
} from './importer.js'
import {clampHeadings} from './meaning/headings.js'
import {hasBrackets, linkSharedLabels, type SharedDefinitions} from './meaning/shared-labels.js'
import {Mover, type Result} from './mover.js'
import {Reporter} from './reporter.js'
import {type Opened, Sources} from './sources.js'
import {splice, withoutParts} from './splice.js'
import {enter, type Trail, variantKeyOf} from './trail.js'

/** Follows the directives of one page, and those in what they import. */
export class Expansion {
  readonly reporter: Reporter
  readonly #page: Page
  readonly #top: Source
  readonly #importers: readonly Importer[]
  readonly #maxDepth: number
  readonly #budget: Budget
  readonly #sources: Sources
  readonly #mover: Mover
  readonly #known = new Map<string, unknown>()
  readonly #relayed = new Set<Opened>()

  constructor(page: Page, top: Source, importers: readonly Importer[]) {
    const limit = (name: keyof Importer['limits']): number | undefined =>
      importers.map(({limits}) => limits[name] ?? undefined).find((value) => value !== undefined)
    this.reporter = new Reporter(page.file.cwd)
    this.#page = page
    this.#top = top
    this.#importers = importers
    this.#maxDepth = limit('maxDepth') ?? 32
    this.#budget = new Budget(limit('maxPageSize') ?? 20_000_000)
    this.#sources = new Sources(page, top)
    this.#mover = new Mover(top, this.#budget)
  }

  *run(directives: ImportDirective[]): Task {
    const source = this.#top
    yield* this.#replace(directives, {source, part: '', variables: new Map(), via: []}, () =>
      descendants(source.tree.children)
    )
    this.#mover.finish()
  }

  /** The tree changes only at the end, as a directive may select from it. */
  *#replace(
    directives: ImportDirective[],
    trail: Trail,
    ownNodes: () => RootContent[],
    shared: SharedDefinitions = new Map()
  ): Task<SharedDefinitions> {
    const results = new Map<RootContent, RootContent[]>()
    for (const directive of directives) {
      const result = yield* this.#follow(directive, trail)
      results.set(directive.node, result.nodes)
      for (const [key, definition] of result.shared ?? []) if (!shared.has(key)) shared.set(key, definition)
    }
    if (shared.size > 0) linkSharedLabels(ownNodes(), trail.source.text, shared)
    splice(new Set(directives.map(({parent}) => parent)), results)
    return shared
  }

  *#follow(directive: ImportDirective, trail: Trail): Task<Result> {
    const {node, importer} = directive
    const context = this.#contextOf(directive, trail, false)
    try {
      this.#budget.spend(nodeSize)
      const result = yield* this.#import(yield* importer.resolve(node, context), directive, trail)
      const tooDeep = trail.outer ? undefined : clampHeadings(result.nodes)
      if (tooDeep) context.report(tooDeep)
      const joined = withoutParts(result.nodes, directive.parent)
      if (!joined) return result
      const reason =
        'Unexpected imported separator in a list item or quote, so it stays text, expected a region around it'
      context.report(warning('marker-misplaced', reason))
      return {...result, nodes: joined}
    } catch (thrown) {
      if (!isFault(thrown) || (thrown instanceof ImportLimitError && trail.outer)) throw thrown
      context.report(thrown instanceof FileError ? thrown.toProblem() : thrown.problem)
      return {nodes: [importer.standIn(node)]}
    }
  }

  *#import(found: Import, {node, importer, above}: ImportDirective, outer: Trail): Task<Result> {
    const via = [...outer.via, {file: outer.source.path, position: positionOf(node)}]
    if (!found.source) {
      for (const made of descendants(found.nodes)) {
        this.#budget.spend(nodeSize + ('value' in made ? made.value.length : 0))
        if (found.from) made.data = {...made.data, origin: {file: found.from, via}}
      }
      return {nodes: found.nodes}
    }
    const trail = enter(outer, found, via, this.#maxDepth, this.#page.file.cwd)
    const expansion = this
    return yield* this.#mover.move(found, {
      trail,
      above,
      report: (problem) => this.reporter.add(importer, problem, {file: found.source.path, via}),
      *expand({tree, nodes}, above) {
        const around = nodes.some(hasBrackets) ? yield* expansion.#definitionsAround(found, trail) : undefined
        return yield* expansion.#replace(
          directivesIn(tree, expansion.#importers, above),
          trail,
          () => nodes,
          around
        )
      }
    })
  }

  /** A selection's `[label]`s may depend on a file of definitions that is included elsewhere in its file. */
  *#definitionsAround({source, part}: Selection, trail: Trail): Task<SharedDefinitions> {
    const key = `definitions\0${variantKeyOf(trail)}`
    if (!part || this.#known.has(key)) return new Map(part ? (this.#known.get(key) as SharedDefinitions) : [])
    const shared: SharedDefinitions = new Map()
    this.#known.set(key, shared)
    for (const directive of directivesIn(source.tree, this.#importers)) {
      if (!directive.importer.mayDefine?.(directive.node)) continue
      this.#budget.spend(nodeSize)
      try {
        const found = yield* directive.importer.resolve(
          directive.node,
          this.#contextOf(directive, trail, true)
        )
        if (found.nodes.some(isContent)) continue
        for (const [key, definition] of (yield* this.#import(found, directive, trail)).shared ?? [])
          if (!shared.has(key)) shared.set(key, definition)
      } catch (thrown) {
        // That directive is not part of this page.
        if (!isFault(thrown)) throw thrown
      }
    }
    return new Map(shared)
  }

  #contextOf(
    {node, importer}: ImportDirective,
    {source, variables, via}: Trail,
    quiet: boolean
  ): ImportContext {
    const [reporter, known, sources, relayed] = [this.reporter, this.#known, this.#sources, this.#relayed]
    const position = positionOf(node)
    return {
      page: this.#page,
      holder: source,
      top: this.#top,
      variables,
      charge: this.#budget.charge,
      aim: (link, heading) => this.#mover.anchors.aim(link, heading),
      report(problem: Problem) {
        if (!quiet) reporter.add(importer, {...problem, place: position}, {file: source.path, via})
      },
      once<Value>(key: string, work: () => Value) {
        if (!known.has(key)) known.set(key, work())
        return known.get(key) as Value
      },
      *open(file, reading) {
        const opened = yield* sources.open(file, reading)
        if (quiet || relayed.has(opened)) return opened.source
        relayed.add(opened)
        for (const problem of opened.problems)
          reporter.add(importer, problem, {file: file.path, via: [...via, {file: source.path, position}]})
        return opened.source
      }
    }
  }
}

function isFault(thrown: unknown): thrown is ImportError | FileError {
  return thrown instanceof ImportError || thrown instanceof FileError
}
