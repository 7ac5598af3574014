import {parentPort, workerData} from 'node:worker_threads'
import {type Settings, statusOfTask, type Task} from './status-page.js'

const {tasks, settings, next} = workerData as {tasks: Task[]; settings: Settings; next: Int32Array}

for (let index = Atomics.add(next, 0, 1); index < tasks.length; index = Atomics.add(next, 0, 1))
  parentPort?.postMessage([index, statusOfTask(tasks[index] as Task, settings)])
