import {randomUUID} from 'node:crypto'
import {existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync} from 'node:fs'
import {constants} from 'node:os'
import path from 'node:path'

const drafts = new Set<string>()
let watching = false

/** A file that is written in full beside its target, and takes its place in one step. */
export interface PendingFile {
  commit(): void
}

/** A draft that is never committed is removed when the process ends, also after an interrupt. */
export function draftFile(target: string, content: string | Uint8Array): PendingFile {
  const stats = statSync(target, {throwIfNoEntry: false})
  // A pipe or a device, such as standard output, is written to and never replaced.
  if (stats && !stats.isFile()) return {commit: () => writeFileSync(target, content)}
  const real = stats ? realpathSync(target) : target
  const draft = path.join(path.dirname(real), `.${randomUUID()}.tmp`)
  watchExit()
  mkdirSync(path.dirname(real), {recursive: true})
  drafts.add(draft)
  writeFileSync(draft, content, {mode: stats?.mode ?? 0o666})
  return {
    commit() {
      renameSync(draft, real)
      drafts.delete(draft)
    }
  }
}

export function writeFileAtomically(target: string, content: string | Uint8Array): void {
  draftFile(target, content).commit()
}

/** The same for every name of one file: through links, and in any letter case where that does not count. */
export function identityOf(file: string): string {
  if (!existsSync(file)) return path.resolve(file)
  const {dev, ino} = statSync(file, {bigint: true})
  return ino ? `${dev}:${ino}` : realpathSync.native(file)
}

function watchExit(): void {
  if (watching) return
  watching = true
  process.on('exit', () => {
    for (const draft of drafts) rmSync(draft, {force: true})
  })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]))
  }
}
