import {VFile} from 'vfile'
import {type Problem, record} from '../messages/problem.js'
import type {Task} from '../suite/task.js'

/** A reader has no file to report on, so it throws the message that a plugin would record. */
export function refuse(problem: Problem): never {
  throw record(new VFile(), {...problem, severity: 'error'})
}

/** Runs a task, and refuses to wait. `source` is what the caller gave that may have made a promise. */
export function runNow<Result>(task: Task<Result>, source: string): Result {
  const step = task.next()
  if (step.done) return step.value
  step.value.then(undefined, () => undefined)
  throw new TypeError(
    `Unexpected promise from ${source}, expected a result at once, as this reader is synchronous`
  )
}
