import type {Nodes, Root, RootContent} from 'mdast'
import type {VFile} from 'vfile'
import type {VFileMessage} from 'vfile-message'
import type {SyntaxProblem} from '../markers/reader.js'
import {originOf, relocate} from '../messages/origin.js'
import type {Problem} from '../messages/problem.js'
import {lineAndColumn, record, startPointOf} from '../messages/problem.js'
import {isRegion} from '../tree/nodes.js'
import {Outliner} from '../tree/outline.js'
import {identityOf} from '../tree/positions.js'
import {blocksIn} from '../tree/walk.js'
import {toJson} from '../values/json.js'
import type {Task} from '../values/task.js'
import type {Feature, Page, Pass, Phase} from './feature.js'
import {phases} from './feature.js'
import {emptyData, type QuiltData} from './file-data.js'

export interface RunSettings extends Pick<Page, 'suite' | 'host' | 'source' | 'parse'> {
  /** What parsing found. */
  problems: readonly SyntaxProblem[]
  /** Whether an error of this feature is thrown. An error that belongs to no feature has no `owner`. */
  throws(owner: Feature | undefined): boolean
}

const onceOnly: ReadonlySet<Phase> = new Set(['overlay', 'matter', 'data'])

/**
 * The work of the suite on one file. It has a pass for each place where one of our plugins stands in the chain.
 *
 * A pass runs the steps of some features through the fixed phases, records all that they find, and then throws the
 * first error. By default the first pass is given every feature, and a later pass finds work only if another plugin
 * has added a region or a directive since. With `inOrder`, each pass is given the features of its own place. In both
 * cases, text that a pass imports is also handled by the features whose place has gone by, or it would stay unrendered.
 */
export class Run {
  readonly #file: VFile
  readonly #settings: RunSettings
  readonly #mdx: boolean
  readonly #data: QuiltData
  readonly #matter: Page['matter'] = {}
  readonly #outline = new Outliner()
  readonly #dependencies: Set<string>
  /** For each feature that has had a pass, the blocks that were in the tree after it. */
  readonly #seen = new Map<Feature, Set<unknown>>()
  readonly #recorded = new Set<string>()
  #found: {problem: Problem; owner: Feature | undefined}[]

  constructor(file: VFile, settings: RunSettings) {
    const features = [...settings.suite.features.values()]
    // An earlier processor may have made this text from other files.
    const dependencies = [...(file.data.quilt?.dependencies ?? [])]
    this.#file = file
    this.#settings = settings
    this.#mdx = settings.suite.mdx
    this.#dependencies = new Set(dependencies)
    const parser = file.data.quilt?.parser
    this.#data = file.data.quilt = {...emptyData(), dependencies, ...(parser && {parser})}
    this.#found = settings.problems.map((problem) => ({
      problem,
      owner: features.find(({grammars}) => problem.grammar && grammars?.includes(problem.grammar))
    }))
  }

  *pass(tree: Root, own: readonly Feature[], isLast: boolean): Task {
    if (!own.some((feature) => this.#hasWork(feature, tree))) return
    // An overlay changes the page as it was written, so it cannot wait until imports have rearranged that.
    const expands = own.some(({steps}) => steps?.expand)
    const overlays = [...this.#settings.suite.features.values()].filter(
      ({steps}) => expands && steps?.overlay
    )
    const features = new Set([...own, ...overlays])
    let hasNewText = false
    const pass: Pass = {
      features,
      contentAdded: () => {
        hasNewText = true
        for (const feature of this.#seen.keys()) features.add(feature)
      },
      report: (owner, problem) => void this.#found.push({problem, owner})
    }

    let firstError: VFileMessage | undefined
    let isComplete = false
    try {
      for (const phase of phases) yield* this.#runPhase(phase, tree, pass)
      isComplete = true
    } finally {
      // This also happens if a user's schema or `render` throws, so that what was found before is not lost.
      firstError = this.#recordProblems()
      const {host, parse} = this.#settings
      const parsePlain = (text: string): Root => parse(text, {grammars: [], bare: true}).tree
      host.afterPass?.({
        tree,
        file: this.#file,
        hasFailed: !isComplete || !!firstError,
        hasNewText,
        parsePlain
      })
    }
    if (firstError) throw firstError
    if (isLast) return
    const blocks = new Set(blocksIn(tree).map(identityOf))
    this.#outline.keepReplaced(blocks)
    for (const feature of features) this.#seen.set(feature, blocks)
  }

  #hasWork(feature: Feature, tree: Root): boolean {
    const seen = this.#seen.get(feature)
    const isWork = (node: Nodes) =>
      (isRegion(node) || feature.isPending?.(node as RootContent)) && !seen?.has(identityOf(node))
    return !seen || blocksIn(tree).some(isWork)
  }

  *#runPhase(phase: Phase, tree: Root, pass: Pass): Task {
    if (phase === 'render') this.#describePage(tree)
    for (const feature of this.#settings.suite.features.values()) {
      const step = feature.steps?.[phase]
      if (!step || !pass.features.has(feature) || (onceOnly.has(phase) && this.#seen.has(feature))) continue
      const task = step(this.#pageFor(feature, tree, pass))
      if (task) yield* task
    }
  }

  /** This comes before rendering, which can replace regions by their content or by components. */
  #describePage(tree: Root): void {
    const {suite, source} = this.#settings
    const describers = [...suite.features.values()].flatMap(
      (feature) => feature.describe?.(tree, source) ?? []
    )
    this.#data.matter = this.#matter.value ? toJson(this.#matter.value) : {}
    this.#data.regions = this.#outline.update(tree, (region) =>
      Object.assign({}, ...describers.map((describe) => describe(region)))
    )
  }

  #pageFor(owner: Feature, tree: Root, pass: Pass): Page {
    const {suite, host, source, parse} = this.#settings
    const seen = this.#seen.get(owner)
    return {
      tree,
      source,
      suite,
      host,
      parse,
      pass,
      file: this.#file,
      mdx: this.#mdx,
      data: this.#data,
      matter: this.#matter,
      isFirstPass: !seen,
      isNew: (node) => !seen?.has(identityOf(node)),
      report: (problem, node) => {
        const origin = node && originOf(node)
        pass.report(owner, origin ? relocate(problem, origin, this.#file.cwd) : problem)
      },
      depend: (path) => {
        if (!this.#dependencies.has(path)) this.#data.dependencies.push(path)
        this.#dependencies.add(path)
      }
    }
  }

  /** Records what this pass has found and no earlier pass had, and returns the first error that is to be thrown. */
  #recordProblems(): VFileMessage | undefined {
    const keyOf = ({ruleId, place, reason}: Problem): string => `${ruleId} ${lineAndColumn(place)} ${reason}`
    const found = this.#found
      .filter(({problem}) => !this.#recorded.has(keyOf(problem)))
      .sort((left, right) => byPlace(left.problem, right.problem))
    this.#found = []
    let firstError: VFileMessage | undefined
    for (const {problem, owner} of found) {
      this.#recorded.add(keyOf(problem))
      const message = record(this.#file, problem)
      if (message.fatal && this.#settings.throws(owner)) firstError ??= message
    }
    return firstError
  }
}

function byPlace(left: Problem, right: Problem): number {
  const [a, b] = [left.place, right.place].map(startPointOf)
  return (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0)
}
