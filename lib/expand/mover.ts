/**
 * Moving content keeps the meaning that it had in its own file, and the meaning of the page around it.
 *
 * A selection is first copied, together with the definitions and MDX statements that it uses. The copy gets its
 * variables filled and its URLs rebased, and then the directives inside it are followed. What is left are names that
 * must be unique on a page: labels, MDX variables and anchors. Labels and variables get a free name at once. Anchors
 * depend on all headings of the page, so links are only noted here, and updated in `finish`. That is also where lists
 * and tables are joined, and where directives inside text are replaced.
 */

import type {Heading, Root, RootContent} from 'mdast'
import {positionOf} from '../messages/origin.js'
import {type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {Page} from '../suite/feature.js'
import {redivide} from '../tree/divide.js'
import {containers, isContent, isPreamble} from '../tree/walk.js'
import type {Task} from '../values/task.js'
import type {Budget} from './copy.js'
import type {Surroundings} from './directives.js'
import type {Selection, Source} from './importer.js'
import {type InlineResult, replaceInline} from './inline.js'
import {Modules} from './mdx/modules.js'
import {Anchors} from './meaning/anchors.js'
import {clampHeadings, depthInside, shiftHeadings, titleOf} from './meaning/headings.js'
import {isDefinition, keyOf, Labels, referencesIn, relabel} from './meaning/labels.js'
import {hasBrackets, linkSharedLabels, type SharedDefinitions} from './meaning/shared-labels.js'
import {Splicer} from './splice.js'
import {definitionsIn, type Taken, take} from './take.js'
import {type Trail, variantKeyOf} from './trail.js'

/** What a directive stands for. */
export interface Moved {
  nodes: RootContent[]
  /** The definitions that it offers to the file around it. */
  shared?: SharedDefinitions | undefined
}

export interface MoveContext extends Surroundings {
  trail: Trail
  /** Follows the directives in the copy, and gives the definitions that they share. */
  expand(taken: Taken, inside: Surroundings): Task<SharedDefinitions>
  /** Reports a problem whose place is in the selection's file. */
  report(problem: Problem): void
}

/** Moves selections into one page. */
export class Mover {
  readonly anchors: Anchors
  readonly splicer = new Splicer()
  /** What each directive inside text is to be replaced by. */
  readonly inline = new Map<RootContent, InlineResult>()
  readonly #page: Page
  readonly #top: Source
  readonly #budget: Budget
  readonly #labels: Labels
  readonly #modules: Modules | undefined
  /** The definitions from files that hold nothing else. Everything on the page may use them. */
  readonly #common: SharedDefinitions = new Map()
  /** The imports with a `[label]` that is still text, which one of the common definitions may turn into a link. */
  readonly #withBrackets: {nodes: RootContent[]; text: string}[] = []

  /** `nodes` are all of the page's own. */
  constructor(page: Page, top: Source, nodes: RootContent[], budget: Budget) {
    this.#page = page
    this.#top = top
    this.#budget = budget
    this.anchors = new Anchors(top, nodes)
    this.#labels = new Labels(top.tree, top.real)
    this.#modules = top.mdx ? new Modules(top.tree, top.real) : undefined
  }

  *move(selection: Selection, {trail, above, nesting, expand, report}: MoveContext): Task<Moved> {
    const {source, shift, part, keepsUrls, staysApart} = selection
    const {via, variables} = trail
    const headings = new Map<Heading, Heading>()
    const taken = take(
      {...selection, variables},
      {file: source.path, via, budget: this.#budget, headings, rowParagraphs: new Map()},
      {page: this.#page, top: this.#top, nesting}
    )
    const {tree, nodes, rows} = taken
    for (const [paragraph, table] of rows) this.splicer.rows.set(paragraph, table)
    for (const node of this.#modules?.adopt(taken.statements, nodes, source.real) ?? []) {
      const reason = `Unexpected ${quote(node.value)}, which is left out: a page does not take over the layout or the re-exports of a file that it imports`
      report(warning('import-mdx', reason, positionOf(node)))
    }
    const inner = yield* expand(taken, {above: depthInside(tree.children, shift, above), nesting})
    if (rows.size > 0) removeNodes(tree, new Set(rows.values()))

    const shared = new Map([
      ...inner,
      ...this.#adoptDefinitions(taken, variantKeyOf(trail) + (keepsUrls ? '\0' : ''))
    ])
    if (!tree.children.some(isContent))
      for (const entry of shared) if (!this.#common.has(entry[0])) this.#common.set(...entry)
    if (inner.size === 0 && nodes.some(hasBrackets)) this.#withBrackets.push({nodes, text: source.text})

    const title = part === '' ? titleOf(tree.children) : undefined
    this.anchors.add({source, part, keepsUrls, staysApart, key: via, headings, title}, nodes)
    shiftHeadings(tree.children, shift, above)
    return {nodes: tree.children, shared}
  }

  /** Moves the copy's definitions to the end of the page, and gives those that were inside the selection. */
  #adoptDefinitions(taken: Taken, variant: string): SharedDefinitions {
    const own = definitionsIn(taken)
    if (own.size === 0) return own
    removeNodes(taken.tree, new Set(taken.nodes.filter(isDefinition)))
    for (const [key, node] of own) own.set(key, this.#labels.adopt(node, variant))
    for (const reference of referencesIn(taken.nodes)) {
      const definition = own.get(keyOf(reference))
      if (definition) relabel(reference, definition)
    }
    return new Map([...own].filter(([key]) => !taken.borrowed.has(key)))
  }

  /** Call this once every directive of the page has been followed. */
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
    this.splicer.join(tree)
    replaceInline(tree, this.inline)
    this.anchors.updateLinks()
  }
}

function removeNodes(tree: Root, nodes: ReadonlySet<RootContent>): void {
  for (const parent of [...containers(tree)]) {
    if (parent.children.some((node) => nodes.has(node)))
      parent.children = parent.children.filter((node: RootContent) => !nodes.has(node)) as never
  }
}
