import {type Origin, relocate} from '../messages/origin.js'
import {lineAndColumn, type Problem} from '../messages/problem.js'

export type Where = Pick<Origin, 'file' | 'via'>

/** Gathers an expansion's problems by the plugin that they belong to, since each plugin has its own `errors`. */
export class Reporter {
  readonly #cwd: string
  readonly #byOwner = new Map<unknown, Problem[]>()
  readonly #seen = new Set<string>()

  constructor(cwd: string) {
    this.#cwd = cwd
  }

  /** A problem is reported once, even if one directive of the page leads to it several times. */
  add(owner: unknown, problem: Problem, where: Where): void {
    const [first] = where.via
    const key = [
      lineAndColumn(first?.position),
      where.file,
      lineAndColumn(problem.place),
      problem.reason
    ].join('\0')
    if ((first || problem.place) && this.#seen.has(key)) return
    this.#seen.add(key)
    const problems = this.of(owner)
    problems.push(first ? relocate(problem, where, this.#cwd) : problem)
    this.#byOwner.set(owner, problems)
  }

  of(owner: unknown): Problem[] {
    return this.#byOwner.get(owner) ?? []
  }
}
