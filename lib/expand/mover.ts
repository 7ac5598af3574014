import type {Heading, RootContent} from 'mdast'
import {positionOf} from '../messages/origin.js'
import {type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {redivide} from '../tree/divide.js'
import {isContent, isPreamble} from '../tree/walk.js'
import type {Task} from '../values/task.js'
import type {Budget} from './copy.js'
import type {Selection, Source} from './importer.js'
import {Modules} from './mdx/modules.js'
import {Anchors} from './meaning/anchors.js'
import {clampHeadings, depthInside, shiftHeadings} from './meaning/headings.js'
import {keyOf, Labels, referencesIn, relabel, removeDefinitions} from './meaning/labels.js'
import {hasBrackets, linkSharedLabels, type SharedDefinitions} from './meaning/shared-labels.js'
import {definitionsIn, type Taken, take} from './take.js'
import {type Trail, variantKeyOf} from './trail.js'

/** What a directive stands for. */
export interface Result {
  nodes: RootContent[]
  /** The definitions that it offers to the file around it. */
  shared?: SharedDefinitions | undefined
}

export interface MoveContext {
  trail: Trail
  above: number
  /** Expands the directives in the copy, and gives the definitions that they share. */
  expand(taken: Taken, above: number): Task<SharedDefinitions>
  /** Takes places in the selection's file. */
  report(problem: Problem): void
}

/** Moves selections into one page, so that they and the page mean what they meant apart. */
export class Mover {
  readonly anchors: Anchors
  readonly #top: Source
  readonly #budget: Budget
  readonly #labels: Labels
  readonly #modules: Modules | undefined
  /** From files of nothing but definitions, which serve all that is on the page. */
  readonly #common: SharedDefinitions = new Map()
  readonly #withBrackets: {nodes: RootContent[]; text: string}[] = []

  constructor(top: Source, budget: Budget) {
    this.#top = top
    this.#budget = budget
    this.anchors = new Anchors(top)
    this.#labels = new Labels(top.tree, top.real)
    this.#modules = top.mdx ? new Modules(top.tree, top.real) : undefined
  }

  *move(selection: Selection, {trail, above, expand, report}: MoveContext): Task<Result> {
    const {source, shift, keepsUrls} = selection
    const {via, variables} = trail
    const headings = new Map<Heading, Heading>()
    const taken = take(
      {...selection, variables},
      {file: source.path, via, budget: this.#budget, headings},
      this.#top
    )
    const {tree, nodes} = taken
    for (const node of this.#modules?.adopt(taken.statements, nodes, source.real) ?? []) {
      const reason = `Unexpected ${quote(node.value)}, which is left out: a page does not take over the layout or the re-exports of a file that it imports`
      report(warning('import-mdx', reason, positionOf(node)))
    }
    const inner = yield* expand(taken, depthInside(tree.children, shift, above))

    const own = definitionsIn(taken)
    if (own.size > 0) removeDefinitions(tree)
    for (const [key, node] of own)
      own.set(key, this.#labels.adopt(node, variantKeyOf(trail) + (keepsUrls ? '\0' : '')))
    for (const reference of referencesIn(nodes)) {
      const definition = own.get(keyOf(reference))
      if (definition) relabel(reference, definition)
    }
    const shared: SharedDefinitions = new Map([
      ...inner,
      ...[...own].filter(([key]) => !taken.borrowed.has(key))
    ])
    if (!tree.children.some(isContent))
      for (const entry of shared) if (!this.#common.has(entry[0])) this.#common.set(...entry)
    if (inner.size === 0 && nodes.some(hasBrackets)) this.#withBrackets.push({nodes, text: source.text})

    this.anchors.track(keepsUrls ? [] : nodes, source, headings)
    shiftHeadings(tree.children, shift, above)
    return {nodes: tree.children, shared}
  }

  /** Once every directive of the page is replaced. */
  finish(): void {
    const {tree} = this.#top
    const statements = this.#modules?.added ?? []
    const start = tree.children[0] && isPreamble(tree.children[0]) ? 1 : 0
    clampHeadings(this.#labels.added)
    for (const {nodes, text} of this.#withBrackets) linkSharedLabels(nodes, text, this.#common)
    tree.children = [
      ...tree.children.slice(0, start),
      ...statements,
      ...tree.children.slice(start),
      ...this.#labels.added
    ]
    redivide(tree)
    this.anchors.settle()
  }
}
