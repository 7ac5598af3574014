import {FileError} from '../../files/file-error.js'
import type {Loader, ReadScope, TextFile} from '../../files/loader.js'
import {nameOf} from '../../files/paths.js'
import {quote, reasonOf} from '../../messages/wording.js'
import {endOfLine} from '../../text/lines.js'
import type {Task} from '../../values/task.js'
import {DataError, type DataFault} from './data-error.js'
import {type Macro, type MacroSyntax, readMacros} from './macros.js'

export interface ExpansionSettings extends MacroSyntax {
  loader: Loader
  scope: ReadScope
  /** The absolute path that `name` means in the file `from`. */
  locate(name: string, from: string): string
  parse(file: TextFile): unknown
  maxDepth: number
  /** How many characters the macros may bring in. A file counts each time that it is used. */
  maxSize: {limit: number; option: string}
  /** How deeply lists, objects and imports may nest. */
  maxNesting: number
}

type Holder = Pick<TextFile, 'path' | 'real'>

/** Tiny files that each import the next twice must reach the size limit soon, too. */
const weightOfImport = 200

/** Expands macros under one budget. Every use of a file gives values of its own. */
export class MacroExpansion {
  readonly #settings: ExpansionSettings
  readonly #files = new Map<string, TextFile>()
  readonly #values = new Map<TextFile, unknown>()
  #chain: Holder[] = []
  #keys: PropertyKey[] = []
  #size = 0

  constructor(settings: ExpansionSettings) {
    this.#settings = settings
  }

  /** The value of a file. Throws a `DataError`. */
  *ofFile(path: string): Task<unknown> {
    this.#chain = []
    this.#keys = []
    return yield* this.#enter(yield* this.#read(path), 0)
  }

  /** A copy of a value that is written in the file at `path`. Throws a `DataError`. */
  *ofValue(value: unknown, path: string): Task<unknown> {
    this.#chain = [{path, real: path}]
    this.#keys = []
    return yield* this.#expand(value, 0)
  }

  *#expand(value: unknown, level: number): Task<unknown> {
    const {maxNesting} = this.#settings
    if (level > maxNesting)
      this.#fail(`Unexpected data nested over ${maxNesting} levels deep`, {ruleId: 'data-limit'})
    if (typeof value === 'string') return yield* this.#expandText(value, level)
    if (!Array.isArray(value) && !isPlainObject(value)) return value
    const isOwn = this.#chain.length === 1
    const entries: [PropertyKey, unknown][] = []
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
      if (isOwn) this.#keys.push(key)
      else this.#spend(typeof key === 'string' ? key.length + 4 : 4)
      entries.push([key, yield* this.#expand(item, level + 1)])
      if (isOwn) this.#keys.pop()
    }
    return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries)
  }

  *#expandText(text: string, level: number): Task<unknown> {
    if (this.#chain.length > 1) this.#spend(text.length)
    if (!text.includes(this.#settings.special)) return text
    const reading = readMacros(text, this.#settings)
    if (reading.fault !== undefined)
      this.#fail(reading.fault, {ruleId: 'data-macro', isSyntax: reading.isSyntax})
    let result = ''
    for (const piece of reading.pieces) {
      if (typeof piece === 'string') result += piece
      else if (piece.name === 'import') return yield* this.#import(piece, level)
      else result += yield* this.#importText(piece)
    }
    return result
  }

  *#importText(macro: Macro): Task<string> {
    const {text} = yield* this.#read(this.#pathOf(macro))
    const taken = macro.name === 'import-first-line' ? text.slice(0, endOfLine(text, 0)) : text
    this.#spend(taken.length)
    return taken
  }

  *#import(macro: Macro, level: number): Task<unknown> {
    const {maxDepth, scope} = this.#settings
    if (this.#chain.length > maxDepth) {
      const reason = `Cannot import ${quote(macro.file)}, which is deeper than the limit of ${maxDepth} (\`maxDepth\`)`
      this.#fail(reason, {ruleId: 'data-limit'})
    }
    const file = yield* this.#read(this.#pathOf(macro))
    const first = this.#chain.findIndex(({real}) => real === file.real)
    if (first >= 0) {
      const cycle = [...this.#chain.slice(first), file].map(({path}) => nameOf(path, scope.cwd))
      this.#fail(`Unexpected cycle of imports: ${cycle.join(' → ')}`, {ruleId: 'data-cycle'})
    }
    this.#spend(weightOfImport)
    return yield* this.#enter(file, level + 1)
  }

  *#enter(file: TextFile, level: number): Task<unknown> {
    this.#chain.push(file)
    try {
      if (!this.#values.has(file)) this.#values.set(file, this.#settings.parse(file))
    } catch (cause) {
      this.#fail(reasonOf(cause).replace(/\s+/g, ' '), {ruleId: 'data-syntax', cause})
    }
    const value = yield* this.#expand(this.#values.get(file), level)
    this.#chain.pop()
    return value
  }

  #pathOf({file}: Macro): string {
    return this.#settings.locate(file, this.#chain.at(-1)?.path ?? '')
  }

  *#read(path: string): Task<TextFile> {
    try {
      const file = this.#files.get(path) ?? (yield* this.#settings.loader.read(path, this.#settings.scope))
      this.#files.set(path, file)
      return file
    } catch (cause) {
      if (cause instanceof FileError) this.#fail(cause.message, {ruleId: cause.ruleId, cause})
      throw cause
    }
  }

  #spend(size: number): void {
    const {limit, option} = this.#settings.maxSize
    this.#size += size
    if (this.#size <= limit) return
    const reason = `Cannot import more data, as it grows past the limit of ${limit} characters (\`${option}\`)`
    this.#fail(reason, {ruleId: 'data-limit'})
  }

  #fail(reason: string, fault: Omit<DataFault, 'chain' | 'keys'>): never {
    throw new DataError(reason, {...fault, chain: this.#chain.map(({path}) => path), keys: this.#keys})
  }
}

/** A custom parser may also give dates and the like, which are kept as they are. */
function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}
