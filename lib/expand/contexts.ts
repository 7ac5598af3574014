import {positionOf} from '../messages/origin.js'
import type {Problem} from '../messages/problem.js'
import type {ImportDirective} from './directives.js'
import type {ImportContext} from './importer.js'
import type {Reporter} from './reporter.js'
import {type Opened, Sources} from './sources.js'
import type {Trail} from './trail.js'

/** What the contexts of all directives on one page have in common. */
type PageFields = Pick<ImportContext, 'page' | 'top' | 'charge' | 'linkToHeading'>

/** Makes the context that an importer gets for each directive of one page. */
export class Contexts {
  readonly #fields: PageFields
  readonly #reporter: Reporter
  readonly #sources: Sources
  /** What `once` has worked out, with the problems that it found on the way. */
  readonly #known = new Map<string, {value: unknown; problems: Problem[]}>()
  /** The files whose own problems have been reported. */
  readonly #reported = new Set<Opened>()

  constructor(fields: PageFields, reporter: Reporter) {
    this.#fields = fields
    this.#reporter = reporter
    this.#sources = new Sources(fields.page, fields.top)
  }

  /** A quiet context reports nothing. It serves a directive that is only looked at, and is not on the page. */
  create({node, importer}: ImportDirective, {source, variables, via}: Trail, isQuiet = false): ImportContext {
    const [reporter, known, sources, reported] = [this.#reporter, this.#known, this.#sources, this.#reported]
    const {page, top, charge, linkToHeading} = this.#fields
    const position = positionOf(node)
    let found: Problem[] | undefined
    const report = (problem: Problem): void => {
      if (found) found.push(problem)
      else if (!isQuiet) reporter.add(importer, {...problem, place: position}, {file: source.path, via})
    }
    return {
      page,
      top,
      charge,
      linkToHeading,
      holder: source,
      variables,
      report,
      once<Value>(key: string, work: () => Value) {
        const outer = found
        const entry = known.get(key) ?? {value: undefined, problems: []}
        try {
          found = entry.problems
          if (!known.has(key)) known.set(key, Object.assign(entry, {value: work()}))
          return entry.value as Value
        } finally {
          found = outer
          entry.problems.forEach(report)
        }
      },
      *open(file, reading) {
        const opened = yield* sources.open(file, reading)
        if (isQuiet || reported.has(opened)) return opened.source
        reported.add(opened)
        for (const problem of opened.problems)
          reporter.add(importer, problem, {file: file.path, via: [...via, {file: source.path, position}]})
        return opened.source
      }
    }
  }
}
