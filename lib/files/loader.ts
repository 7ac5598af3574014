import {join, relative, resolve} from 'pathe'
import {factsOf, readBytes} from '#platform'
import {quote, reasonOf} from '../messages/wording.js'
import {EncodingError, withoutBom} from '../text/decode.js'
import {decodeFile} from '../text/decode-file.js'
import {RecentCache} from '../values/recent-cache.js'
import {type Task, wait} from '../values/task.js'
import {FileError} from './file-error.js'
import {packageFolders} from './packages.js'
import {isInside, locate, nameOf, spellings} from './paths.js'

export type Loaded = string | Uint8Array | null | undefined

/** Takes an absolute path with forward slashes, and gives the file's content, or nothing if there is no such file. */
export type Load = (path: string) => Loaded | PromiseLike<Loaded>

export interface LoaderOptions {
  /** A function that gives the content of a file, in place of the disk. Default: none. */
  load?: Load | null | undefined
  /** The size of the largest file that may be read, in bytes. Default: 10 MB. */
  maxFileSize?: number | null | undefined
}

/** The limits of one read, and who is told about it. All paths are absolute. */
export interface ReadScope {
  /** The folder that no read may leave. */
  root?: string | undefined
  /** Messages name files from here. */
  cwd?: string | undefined
  depend?(path: string): void
  /** Gives another path to try for a file that is missing. */
  fallback?: ((path: string) => string | undefined) | undefined
}

/** The same object for as long as the file is unchanged and cached, so a `WeakMap` can hold what is made of it. */
export interface TextFile {
  readonly path: string
  /** The path with its links resolved, which is what to compare when looking for a cycle. */
  readonly real: string
  /** The text has no byte order mark, and its line ends are as written. */
  readonly text: string
}

/** The cache is small, because a cached text keeps its tree alive, which takes some thirty times the memory. */
const mostCachedCharacters = 4_000_000
/** File times are coarse, so a file that changed this recently can change again under the same time. */
const settlingTime = 2500

export class Loader {
  readonly load: Load | undefined
  readonly #maxFileSize: number
  readonly #packages: readonly string[]
  readonly #cache = new RecentCache<string, {file: TextFile; version: string | undefined}>(
    mostCachedCharacters,
    ({file}) => Math.min(file.text.length + 500, mostCachedCharacters * 0.75)
  )

  /** The files of `packages` may be read although they are outside a scope's `root`. */
  constructor({load, maxFileSize}: LoaderOptions = {}, packages: readonly string[] = []) {
    this.#packages = packages
    this.load = load ?? undefined
    this.#maxFileSize = maxFileSize ?? 10_000_000
  }

  get usesDisk(): boolean {
    return !this.load
  }

  /** Whether a path, with its links resolved, is in `root` or in an allowed package. */
  permits(real: string, {root}: ReadScope): boolean {
    if (root === undefined) return true
    const start = resolve(root)
    const holds = (folder: string): boolean => isInside(this.load ? folder : locate(folder).real, real)
    return holds(start) || this.#packages.some((name) => packageFolders(name, start).some(holds))
  }

  /** Throws a `FileError`. Synchronous unless `load` gives a promise. */
  *read(path: string, scope: ReadScope = {}): Task<TextFile> {
    const file = yield* this.find(path, scope)
    if (file) return file
    throw new FileError(`Cannot find the file ${quote(nameOf(path, scope.cwd))}`, {
      ruleId: 'file-missing',
      path
    })
  }

  /** As `read`, but a missing file is `undefined`. */
  *find(absolutePath: string, scope: ReadScope = {}): Task<TextFile | undefined> {
    const path = resolve(absolutePath)
    const file = yield* this.#findAt(path, scope)
    const other = file ? undefined : scope.fallback?.(path)
    return other ? yield* this.#findAt(other, scope) : file
  }

  *#findAt(path: string, scope: ReadScope): Task<TextFile | undefined> {
    try {
      return this.load ? yield* this.#fromCaller(this.load, path, scope) : this.#fromDisk(path, scope)
    } catch (cause) {
      if (cause instanceof FileError) throw cause
      if ((cause as {code?: unknown} | undefined)?.code === 'ENOENT') return undefined
      const reason = `Cannot read ${quote(nameOf(path, scope.cwd))}: ${reasonOf(cause)}`
      if (cause instanceof EncodingError) throw new FileError(reason, {ruleId: 'file-encoding', path, cause})
      throw new FileError(reason, {ruleId: 'file-unreadable', path, cause})
    }
  }

  #fromDisk(written: string, scope: ReadScope): TextFile | undefined {
    const {path, real, exists} = locate(written)
    if (!this.permits(real, scope)) throw outside(path, scope)
    scope.depend?.(path)
    const facts = exists ? factsOf(real) : undefined
    if (!facts) return undefined
    if (facts === 'other') throw new Error('it is a folder or a device, expected a file')
    const cached = this.#cache.get(path)
    if (cached?.version === facts.version && cached.file.real === real) return cached.file
    this.#checkSize(facts.size, path, scope)
    const settled = Math.abs(Date.now() - facts.changed) > settlingTime
    return this.#keep(
      {path, real, text: decodeFile(readBytes(real), path)},
      settled ? facts.version : undefined
    )
  }

  *#fromCaller(load: Load, written: string, scope: ReadScope): Task<TextFile | undefined> {
    const root = resolve(scope.root ?? '/')
    if (!this.permits(written, scope)) throw outside(written, scope)
    for (const name of spellings(relative(root, written))) {
      const path = isInside(root, written) ? join(root, name) : written
      scope.depend?.(path)
      const content = yield* wait(load(path))
      if (content === null || content === undefined) continue
      if (typeof content !== 'string' && !ArrayBuffer.isView(content))
        throw new Error(`\`load\` gave ${quote(content)}, expected a string, bytes, or nothing`)
      this.#checkSize(this.#sizeOf(content), path, scope)
      return this.#keep({
        path,
        real: path,
        text: typeof content === 'string' ? withoutBom(content) : decodeFile(content, path)
      })
    }
    return undefined
  }

  /** Counts the bytes of a string only if it is near the limit. One UTF-16 code unit takes one to three bytes. */
  #sizeOf(content: string | Uint8Array): number {
    const isClose = content.length <= this.#maxFileSize && content.length * 3 > this.#maxFileSize
    return typeof content === 'string' && isClose ? new TextEncoder().encode(content).length : content.length
  }

  #checkSize(size: number, path: string, {cwd}: ReadScope): void {
    if (size <= this.#maxFileSize) return
    throw new FileError(
      `Cannot read ${quote(nameOf(path, cwd))}, which is larger than the limit of ${this.#maxFileSize} bytes (\`maxFileSize\`)`,
      {ruleId: 'file-too-large', path}
    )
  }

  #keep(read: TextFile, version?: string): TextFile {
    const known = this.#cache.get(read.path)?.file
    const file = known?.text === read.text && known.real === read.real ? known : read
    this.#cache.set(file.path, {file, version})
    return file
  }
}

function outside(path: string, {root = '', cwd}: ReadScope): FileError {
  const how = isInside(resolve(root), path) ? 'leads through a link to a place' : 'is'
  return new FileError(
    `Cannot read ${quote(nameOf(path, cwd))}, which ${how} outside \`root\` (\`${root}\`)`,
    {
      ruleId: 'file-outside-root',
      path
    }
  )
}
