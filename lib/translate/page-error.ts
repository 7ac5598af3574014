import type {Problem} from '../messages/problem.js'

/** A problem that stops the work on one page. */
export class PageError extends Error {
  override name = 'PageError'
  readonly #problem: Problem

  constructor(problem: Problem) {
    super(problem.reason)
    this.#problem = problem
  }

  toProblem(): Problem {
    return this.#problem
  }
}
