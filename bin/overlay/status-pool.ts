import {once} from 'node:events'
import {statSync} from 'node:fs'
import {availableParallelism} from 'node:os'
import {setImmediate} from 'node:timers/promises'
import {Worker} from 'node:worker_threads'
import {startProgress} from '../progress.js'
import {type Outcome, type Settings, statusOfTask, type Task} from './status-page.js'

/** A thread has to load and warm up the parser again, which pays only if it gets about this much to read. */
const bytesPerThread = 3_000_000
const mostThreads = 4
/** This path holds from this folder, and from the folder of the bundle beside it. */
const workerUrl = new URL('../overlay/status-worker.js', import.meta.url)

/** The outcomes of each task. This thread and the workers take the next task from one shared counter. */
export async function runTasks(tasks: Task[], settings: Settings): Promise<Outcome[][]> {
  const sizeOf = (file: string): number => statSync(file, {throwIfNoEntry: false})?.size ?? 0
  const files = new Set(tasks.flat().flatMap(({page, overlays}) => [page, ...overlays]))
  const bytes = [...files].reduce((sum, file) => sum + sizeOf(file), 0)
  const threads = Math.min(
    availableParallelism(),
    mostThreads,
    Math.floor(bytes / bytesPerThread),
    tasks.length
  )

  const outcomes: Outcome[][] = []
  const progress = startProgress(tasks.length)
  const finish = ([index, own]: [number, Outcome[]]): void => {
    outcomes[index] = own
    progress.step(tasks[index]?.[0]?.name ?? '')
  }
  const next = new Int32Array(new SharedArrayBuffer(4))
  const workers = Array.from({length: threads - 1}, () => {
    const options = {workerData: {tasks, settings, next}, resourceLimits: {maxOldGenerationSizeMb: 256}}
    const worker = new Worker(workerUrl, options).on('message', finish)
    return once(worker, 'exit').then(
      () => undefined,
      (failure: NodeJS.ErrnoException) => failure
    )
  })
  const runHere = async (index: number): Promise<void> => {
    finish([index, statusOfTask(tasks[index] as Task, settings)])
    await setImmediate()
  }
  for (let index = Atomics.add(next, 0, 1); index < tasks.length; index = Atomics.add(next, 0, 1))
    await runHere(index)
  // A page can be too large for a worker's memory. This thread then does what that worker has left undone.
  for (const failure of await Promise.all(workers))
    if (failure && failure.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw failure
  for (const index of tasks.keys()) if (!outcomes[index]) await runHere(index)
  progress.end()
  return outcomes
}
