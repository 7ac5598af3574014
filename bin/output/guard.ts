/**
 * Every file that a command writes goes through an `OutputGuard`. The command says what it reads and what kind of
 * file it writes. The guard looks at what is at the target now, through any link, and refuses to destroy work.
 *
 * It never replaces an input, and never saves an overlay over one that this release cannot read. Without `--force`
 * it does not replace a source page, put one kind of file in the place of another, or drop most of an overlay.
 */

import {existsSync, readFileSync, rmSync, statSync} from 'node:fs'
import path from 'node:path'
import {isPagePath} from '../../lib/files/paths.js'
import {error, type Problem} from '../../lib/messages/problem.js'
import {reasonOf} from '../../lib/messages/wording.js'
import {isOverlayPath, readLayer} from '../../lib/overlay/index.js'
import {decode} from '../../lib/text/decode.js'
import {UsageError} from '../exit.js'
import {identityOf, realPathOf} from './identity.js'
import {type Loss, layerAt, lossByReplacing} from './losses.js'
import {type SourceLayout, SourcePages} from './source-pages.js'
import {draftFile, type PendingFile} from './write-file.js'

/** A `page` is Markdown, and an `overlay` is of any format. HTML, templates and copied assets are `other`. */
export type FileKind = 'page' | 'overlay' | 'other'

type Content = string | Uint8Array

export interface WriteOptions {
  kind: FileKind
  /** The files that the content is made from, the main one first. List the target too if you update it. */
  from: readonly string[]
  /** What an update drops, if the user has not asked for that in so many words. */
  loss?: Loss | undefined
}

export interface GuardOptions {
  force?: boolean | undefined
  /** The files that the command only reads. */
  inputs?: Iterable<string> | undefined
  sources?: SourceLayout | undefined
}

/** A file was refused or could not be written. The command reports it and goes on with the other files. */
export class OutputError extends Error {
  override name = 'OutputError'

  constructor(target: string, reason: string) {
    super(`Cannot write \`${path.relative('.', target) || '.'}\`: ${reason}`)
  }

  toProblem(): Problem {
    return error('file-unwritable', this.message)
  }
}

export class OutputGuard {
  readonly #force: boolean
  readonly #sources: SourcePages
  /** Why a file is never replaced, by its identity. */
  readonly #protected = new Map<string, string>()
  /** The file that each target of this run is made from, by the target's real path. */
  readonly #origins = new Map<string, string>()

  constructor({force = false, inputs = [], sources}: GuardOptions = {}) {
    this.#force = force
    this.#sources = new SourcePages(sources)
    this.protect(inputs)
  }

  /** Adds files that are never replaced. This also holds for drafts that are not committed yet. */
  protect(files: Iterable<string>, reason?: string): void {
    for (const file of files) {
      if (!existsSync(file)) continue
      const identity = identityOf(file)
      if (!this.#protected.has(identity))
        this.#protected.set(
          identity,
          reason ?? `That would overwrite the input \`${path.relative('.', file)}\``
        )
    }
  }

  /** Throws a `UsageError` if one of the targets would be refused, so that a wrong `--out` writes nothing. */
  plan(targets: Iterable<{target: string} & WriteOptions>): void {
    try {
      for (const {target, ...options} of targets) this.#check(target, options)
    } catch (thrown) {
      throw thrown instanceof OutputError ? new UsageError(thrown.message) : thrown
    }
  }

  /** Writes the whole file or nothing. Throws an `OutputError`, or the `OverlayError` of an unreadable target. */
  write(target: string, content: Content, options: WriteOptions): void {
    this.draft(target, content, options).commit()
  }

  /** Writes beside the target, which changes only on `commit`. */
  draft(target: string, content: Content, options: WriteOptions): PendingFile {
    this.#check(target, options)
    if (options.kind === 'overlay') this.#checkOverlay(target, content, options)
    const draft = onDisk(target, () => draftFile(target, content))
    return {
      discard: draft.discard,
      commit: () => {
        try {
          this.#checkProtected(target)
          onDisk(target, draft.commit)
        } finally {
          draft.discard()
        }
      }
    }
  }

  /** Deletes a file whose content the command has already written elsewhere. */
  remove(file: string): void {
    this.#checkProtected(file)
    onDisk(file, () => rmSync(file, {force: true}))
  }

  #check(target: string, {kind, from}: WriteOptions): void {
    this.#checkProtected(target)
    const real = realPathOf(target)
    const stats = onDisk(target, () => statSync(target, {throwIfNoEntry: false}))
    if (stats?.isDirectory()) throw new OutputError(target, 'It is a folder')
    if (stats && !stats.isFile()) return

    const origin = path.relative('.', from[0] ?? target)
    const rival = this.#origins.get(real) ?? origin
    if (rival !== origin) throw new OutputError(target, `Both \`${rival}\` and \`${origin}\` would go there`)
    this.#origins.set(real, origin)

    // An empty file is what `mktemp` or `touch` leaves.
    if (!stats?.size || isAmong(target, from)) return
    const found = onDisk(target, () => kindOf(real))
    if (found !== 'other' && found !== kind)
      this.#needForce(target, found === 'page' ? 'It is a page' : 'It is an overlay')
    if (found === 'page') this.#needForce(target, this.#sources.reasonFor(real, from))
  }

  #checkProtected(target: string): void {
    const reason = this.#protected.get(identityOf(target))
    if (reason) throw new OutputError(target, reason)
  }

  #checkOverlay(target: string, content: Content, {from, loss}: WriteOptions): void {
    const stats = statSync(target, {throwIfNoEntry: false})
    if (!stats?.isFile() || stats.size === 0 || holds(target, content)) return
    this.#needForce(target, isAmong(target, from) ? reasonForLoss(loss) : reasonToKeep(target, content))
  }

  #needForce(target: string, reason: string | undefined): void {
    if (reason && !this.#force) throw new OutputError(target, `${reason}; add \`--force\` to overwrite it`)
  }
}

/** Whether a file has exactly this content already. */
export function holds(file: string, content: Content): boolean {
  return existsSync(file) && statSync(file).isFile() && readFileSync(file).equals(Buffer.from(content))
}

/** Why an overlay should not give way to one that was not made from it. */
function reasonToKeep(file: string, content: Content): string | undefined {
  if (kindOf(realPathOf(file)) !== 'overlay') return 'It is no overlay'
  const old = layerAt(file)
  if (old.handwritten) return 'It is an overlay that was written by hand'
  return reasonForLoss(
    lossByReplacing(old, readLayer(typeof content === 'string' ? content : decode(content)))
  )
}

function reasonForLoss({dropped, total}: Loss = {dropped: 0, total: 0}): string | undefined {
  return dropped * 2 > total ? `That would drop ${dropped} of its ${total} edits` : undefined
}

function isAmong(file: string, files: readonly string[]): boolean {
  const identity = identityOf(file)
  return files.some((other) => identityOf(other) === identity)
}

function kindOf(file: string): FileKind {
  if (isOverlayPath(file)) return 'overlay'
  if (isPagePath(file)) return 'page'
  // A single overlay may have any name.
  const mayBeOverlay = /^(?:\.json|\.patch|\.overlay|)$/i.test(path.extname(file))
  return mayBeOverlay &&
    /"format"\s*:\s*"tree-patch\/v/.test(readFileSync(file, 'latin1').replaceAll('\0', ''))
    ? 'overlay'
    : 'other'
}

function onDisk<Result>(target: string, work: () => Result): Result {
  try {
    return work()
  } catch (thrown) {
    const {code} = thrown as NodeJS.ErrnoException
    const isBlocked = code === 'ENOTDIR' || code === 'EEXIST'
    throw new OutputError(
      target,
      isBlocked ? 'A file stands where its path needs a folder' : reasonOf(thrown)
    )
  }
}
