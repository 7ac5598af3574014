import {randomUUID} from 'node:crypto'
import {chmodSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync} from 'node:fs'
import {constants} from 'node:os'
import path from 'node:path'
import {realPathOf} from './identity.js'

const drafts = new Set<string>()
let watching = false

/** A file that is written in full beside its target, and takes its place in one step. */
export interface PendingFile {
  commit(): void
  discard(): void
}

/** A draft that is never committed is removed when the process ends, also after an interrupt. */
export function draftFile(target: string, content: string | Uint8Array): PendingFile {
  const stats = statSync(target, {throwIfNoEntry: false})
  // A pipe or a device, such as standard output, is written to and never replaced.
  if (stats && !stats.isFile()) return {commit: () => writeFileSync(target, content), discard() {}}
  const real = realPathOf(target)
  const draft = path.join(path.dirname(real), `.${randomUUID()}.tmp`)
  watchExit()
  mkdirSync(path.dirname(real), {recursive: true})
  drafts.add(draft)
  writeFileSync(draft, content, {mode: stats?.mode ?? 0o666})
  // The umask has taken bits from the mode of the new file.
  if (stats && statSync(draft).mode !== stats.mode) chmodSync(draft, stats.mode)
  return {
    commit() {
      renameSync(draft, real)
      drafts.delete(draft)
    },
    discard() {
      rmSync(draft, {force: true})
      drafts.delete(draft)
    }
  }
}

/** From here on a signal is handled only between turns of the event loop, which `eachInTurn` gives it. */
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
