import type {Root} from 'mdast'
import type {VFile} from 'vfile'
import type {VFileMessage} from 'vfile-message'
import type {SyntaxProblem} from '../markers/reader.js'
import {originOf, relocate} from '../messages/origin.js'
import {type Problem, record, startOf} from '../messages/problem.js'
import {outline} from '../regions/outline.js'
import {toJson} from '../schemas/json.js'
import {type Page, type Phase, phases, type Suite} from './feature.js'
import type {QuiltData} from './file-data.js'
import type {Task} from './task.js'

export interface RunJob {
  suite: Suite
  source: string
  /** What parsing found. */
  problems: readonly SyntaxProblem[]
  /** Whether the plugin with this name throws its errors. */
  throws(name: string): boolean
}

/** Runs every plugin's steps on one page, records all that they find, and then throws the first error. */
export function* run(written: Root, file: VFile, {suite, source, problems, throws}: RunJob): Task {
  const features = [...suite.features]
  const dryRun = features.some(([, feature]) => feature.dryRun)
  const tree = dryRun ? structuredClone(written) : written
  const data: QuiltData = {matter: {}, regions: [], dependencies: [], conflicts: []}
  const dependencies = new Set<string>()
  const matter: Page['matter'] = {}
  const found: {problem: Problem; owner: string | undefined}[] = problems.map((problem) => ({
    problem,
    owner: features.find(([, {grammars}]) => problem.grammar && grammars?.includes(problem.grammar))?.[0]
  }))
  file.data.quilt = data

  function* runPhase(phase: Phase): Task {
    for (const [owner, {steps}] of features) {
      const task = steps?.[phase]?.({
        tree,
        file,
        source,
        suite,
        mdx: suite.mdx,
        data,
        matter,
        report(problem, node) {
          const origin = node && originOf(node)
          found.push({problem: origin ? relocate(problem, origin, file.cwd) : problem, owner})
        },
        depend(path) {
          if (!dependencies.has(path)) data.dependencies.push(path)
          dependencies.add(path)
        }
      })
      if (task) yield* task
    }
  }

  let first: VFileMessage | undefined
  try {
    for (const phase of phases) {
      if (phase === 'render') {
        const describers = features.flatMap(([, feature]) => feature.describe?.(tree, source) ?? [])
        data.matter = toJson(matter.value ?? {})
        data.regions = outline(tree, (region) =>
          Object.assign({}, ...describers.map((describe) => describe(region)))
        )
      }
      yield* runPhase(phase)
    }
  } finally {
    // Also when a caller's schema or `render` throws, so that what was found before it is not lost.
    for (const {problem, owner} of found.sort((left, right) => byPlace(left.problem, right.problem))) {
      const message = record(file, problem)
      if (message.fatal && !dryRun && (owner === undefined || throws(owner))) first ??= message
    }
  }
  if (first) throw first
}

function byPlace(left: Problem, right: Problem): number {
  const [a, b] = [left.place, right.place].map(startOf)
  return (a?.line ?? 0) - (b?.line ?? 0) || (a?.column ?? 0) - (b?.column ?? 0)
}
