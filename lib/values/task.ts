/**
 * Work that is synchronous until it meets a promise.
 * One implementation thus serves `processSync` (local files) and `process` (a caller's async `load`).
 */
export type Task<Result = void> = Generator<PromiseLike<unknown>, Result, unknown>

/** `yield* wait(value)` is a task's `await`. */
export function* wait<Value>(value: Value | PromiseLike<Value>): Task<Value> {
  return isPromise(value) ? ((yield value) as Value) : value
}

export function runTask<Result>(task: Task<Result>): Result | Promise<Result> {
  const step = task.next()
  return step.done ? step.value : resume(task, step.value)
}

async function resume<Result>(task: Task<Result>, first: PromiseLike<unknown>): Promise<Result> {
  let pending = first
  for (;;) {
    const step = await pending.then(
      (value) => task.next(value),
      (error: unknown) => task.throw(error)
    )
    if (step.done) return step.value
    pending = step.value
  }
}

export function isPromise<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as {then?: unknown} | null | undefined)?.then === 'function'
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
