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
    const worker = new Worker(new URL('./status-worker.js', import.meta.url), options).on('message', finish)
    // What a failed worker has left undone is done below.
    return once(worker, 'exit').catch(() => undefined)
  })
  const runHere = async (index: number): Promise<void> => {
    finish([index, statusOfTask(tasks[index] as Task, settings)])
    await setImmediate()
  }
  for (let index = Atomics.add(next, 0, 1); index < tasks.length; index = Atomics.add(next, 0, 1))
    await runHere(index)
  await Promise.all(workers)
  for (const index of tasks.keys()) if (!outcomes[index]) await runHere(index)
  progress.end()
  return outcomes
}
