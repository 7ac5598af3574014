import {mkdtempSync, rmSync, statSync, writeFileSync} from 'node:fs'
import {tmpdir} from 'node:os'
import {join} from 'node:path'

const interval = 400
/** The time of the last change of each path that is followed. */
const times = new Map<string, number | undefined>()
let signal: string | undefined

/**
 * Gives a file that changes once when a missing file appears, or when a folder gains or loses an entry.
 *
 * A bundler can watch this file in their place. Vite cannot watch what is missing, and it watches a folder with all
 * that is below it, so a folder that holds the output would start builds without end.
 */
export function signalFileFor(path: string): string {
  if (!times.has(path)) times.set(path, timeOf(path))
  signal ??= start()
  return signal
}

function start(): string {
  const folder = mkdtempSync(join(tmpdir(), 'remark-quilt-'))
  const file = join(folder, 'signal')
  writeFileSync(file, '')
  process.once('exit', () => rmSync(folder, {recursive: true, force: true}))
  setInterval(() => poll(file), interval).unref()
  return file
}

function poll(file: string): void {
  const changed = [...times].filter(([path, time]) => timeOf(path) !== time)
  // The build that this starts follows them again if it still needs them.
  for (const [path] of changed) times.delete(path)
  if (changed.length > 0) writeFileSync(file, String(Date.now()))
}

function timeOf(path: string): number | undefined {
  try {
    return statSync(path, {throwIfNoEntry: false})?.mtimeMs
  } catch {
    return undefined
  }
}
