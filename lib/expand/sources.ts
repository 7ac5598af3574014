import type {TextFile} from '../files/loader.js'
import type {Problem} from '../messages/problem.js'
import type {Page} from '../suite/feature.js'
import type {Task} from '../values/task.js'
import {copyNode} from './copy.js'
import type {ReadOptions, Source} from './importer.js'
import {foreignGrammars, type ParsedFile, parseFile} from './parse-file.js'

export interface Opened {
  source: Source
  /** The file's problems, with their places in that file. */
  problems: Problem[]
}

/** Opens the files that one page imports from, and runs the plugins' `partial` hooks once on each. */
export class Sources {
  readonly #page: Page
  readonly #top: Source
  readonly #opened = new Map<ParsedFile, Opened>()

  constructor(page: Page, top: Source) {
    this.#page = page
    this.#top = top
  }

  *open(file: TextFile, reading: ReadOptions = {}): Task<Opened> {
    const page = this.#page
    const isTop = file.real === this.#top.real
    if (isTop && foreignGrammars(page, this.#top.text, reading).length === 0)
      return {source: this.#top, problems: []}

    const parsed = isTop
      ? parseFile(page, this.#top, {...reading, format: page.mdx ? 'mdx' : 'markdown'})
      : parseFile(page, file, reading)
    const known = this.#opened.get(parsed)
    if (known) return known

    const {text, mdx, foreign} = parsed
    const hooked = [...page.suite.features.values()].filter((feature) => feature.partial)
    const tree = hooked.length > 0 ? copyNode(parsed.tree) : parsed.tree
    const problems = [...parsed.problems]
    const report = (problem: Problem): void => void problems.push(problem)
    for (const feature of hooked) {
      const task = feature.partial?.({tree, path: file.path, source: text, mdx, report}, page)
      if (task) yield* task
    }
    const opened = {
      source: {path: file.path, real: file.real, text, tree, treeAsWritten: parsed.tree, mdx, foreign},
      problems: isTop ? [] : problems
    }
    this.#opened.set(parsed, opened)
    return opened
  }
}
