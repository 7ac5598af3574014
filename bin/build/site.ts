import {existsSync, readFileSync} from 'node:fs'
import path from 'node:path'
import {VFile} from 'vfile'
import {error, record} from '../../lib/messages/problem.js'
import {reasonOf} from '../../lib/messages/wording.js'
import type {Options} from '../../plugins/quilt.js'
import {UsageError} from '../exit.js'
import {defaultRoot, isFolder, isInside, type Pages} from '../find-pages.js'
import {holds, OutputError, OutputGuard, type WriteOptions} from '../output/guard.js'
import type {PendingFile} from '../output/write-file.js'
import {OutputList} from '../output-list.js'
import {eachInTurn} from '../progress.js'
import {withPage} from '../read-page.js'
import {messagesOnly} from '../report.js'
import {type Compile, compiler, type Format} from './compile.js'
import {followLinks, type Layout, type Links} from './links.js'

export interface SiteFlags extends Format {
  out: string
  force?: boolean
  check?: boolean
  assets?: boolean
}

export interface BuiltPage extends Links {
  input: string
  target: string
  /** Holds only the messages. */
  file: VFile
  dependencies: readonly string[]
  /** The output was written, or with `--check`, it is up to date. */
  isDone: boolean
}

const nameOf = (file: string): string => path.relative('.', file)

/** A set of pages and their output folder. With `--check`, it compares where it would otherwise write. */
export class Site {
  readonly compile: Compile
  readonly #pages: Pages
  readonly #flags: SiteFlags
  readonly #layout: Layout
  readonly #guard: OutputGuard
  /** The pages that earlier runs wrote into a folder among the sources. */
  readonly #listed: OutputList

  /** Throws a `UsageError` if a page cannot go to its place. `compile` keeps its caches from an earlier build. */
  constructor(pages: Pages, options: Options, flags: SiteFlags, compile?: Compile) {
    const {base, files} = pages
    const {to, force, assets = true} = flags
    const out = path.resolve(flags.out)
    if (existsSync(out) && !isFolder(out))
      throw new UsageError(`Cannot use \`${flags.out}\` as \`--out\`, expected a folder`)
    const root = path.resolve(options.root ?? defaultRoot(base))
    this.#pages = pages
    this.#flags = flags
    const targets = new Map(files.map((input) => [input.normalize(), this.targetOf(input)]))
    this.#layout = {to, root, base, out, targets, copiesAssets: assets}
    this.compile = compile ?? compiler({root, ...options}, flags)
    this.#guard = new OutputGuard({
      force,
      inputs: files,
      sources: {base, overlays: [], out, listsCopies: true}
    })
    this.#listed = new OutputList(out)
    this.#guard.plan(files.map((input) => ({target: this.targetOf(input), ...this.#optionsFor(input)})))
  }

  targetOf(input: string): string {
    const {dir, name, ext} = path.parse(path.relative(this.#pages.base, input))
    return path.resolve(this.#flags.out, dir, name + (this.#flags.to === 'html' ? '.html' : ext))
  }

  /** Keeps the files that pages import from being overwritten. */
  protect(dependencies: readonly string[]): void {
    this.#guard.protect(dependencies, 'A page imports that file')
  }

  /** Pages take their places only at the end, when it is known which files they import. */
  async build(inputs: readonly string[]): Promise<BuiltPage[]> {
    const results = await eachInTurn(inputs, nameOf, async (input) => {
      const target = this.targetOf(input)
      let links: Links = {files: new Set(), assets: new Map()}
      const {file, result: draft} = await withPage(input, async (file, bytes) => {
        const content = await this.compile(file, bytes, (tree) => {
          links = followLinks(tree, file, this.#layout)
        })
        const hasFailed = file.messages.some(({fatal}) => fatal)
        return hasFailed ? undefined : this.#draft(target, content, this.#optionsFor(input))
      })
      const dependencies = file.data.quilt?.dependencies ?? []
      this.protect(dependencies)
      return {draft, page: {...links, input, target, dependencies, file: messagesOnly(file)}}
    })
    const built = results.map(({draft, page}) => ({
      ...page,
      isDone: draft ? attempt(page.file, draft.commit) : false
    }))
    if (this.#flags.to === 'markdown' && !this.#flags.check) this.#list(built.filter(({isDone}) => isDone))
    return built
  }

  /** Takes the file for each target. Returns how many it copied, and a file with messages for each that failed. */
  async copy(assets: ReadonlyMap<string, string>): Promise<{copied: number; failures: VFile[]}> {
    const {out, base, targets} = this.#layout
    const ofPages = new Set(targets.values())
    const result = {copied: 0, failures: [] as VFile[]}
    this.#guard.protect(assets.values(), 'A page links to that file')
    await eachInTurn(
      [...assets].filter(([target]) => !ofPages.has(target)),
      ([, source]) => nameOf(source),
      ([target, source]) => {
        const file = new VFile({path: nameOf(source)})
        const isDone = attempt(file, () => {
          const content = readFileSync(source)
          if (holds(target, content)) return
          // In a folder that holds the sources too, a file of that name need not be an earlier copy.
          if (isInside(out, base) && existsSync(target) && !this.#flags.force && !this.#flags.check)
            throw new OutputError(
              target,
              'It differs from the linked file, and the output folder holds sources too; add `--force` to overwrite it'
            )
          this.#draft(target, content, {kind: 'other', from: [source]}).commit()
          result.copied++
        })
        if (!isDone) result.failures.push(file)
      }
    )
    return result
  }

  /** Deletes the output of a page that is gone. */
  remove(page: BuiltPage): boolean {
    return attempt(page.file, () => this.#guard.remove(page.target))
  }

  #optionsFor(input: string): WriteOptions {
    if (this.#flags.to === 'html') return {kind: 'other', from: [input]}
    const target = this.targetOf(input)
    return {kind: 'page', from: this.#listed.has(target) ? [input, target] : [input]}
  }

  #draft(target: string, content: string | Uint8Array, options: WriteOptions): Pick<PendingFile, 'commit'> {
    if (!this.#flags.check) return this.#guard.draft(target, content, options)
    const isCurrent = holds(target, content)
    return {
      commit() {
        if (!isCurrent) throw new OutdatedError(target)
      }
    }
  }

  #list(written: readonly BuiltPage[]): void {
    const {base, out} = this.#layout
    const text = isInside(base, out) && this.#listed.textWith(written.map(({target}) => target))
    if (text) this.#guard.write(this.#listed.file, text, {kind: 'other', from: []})
  }
}

export function summaryOf(pages: readonly BuiltPage[], copied: number, {out, check}: SiteFlags): string {
  const done = pages.filter(({isDone}) => isDone).length
  const count = `${done === pages.length ? '' : `${done} of `}${pages.length} ${pages.length === 1 ? 'page' : 'pages'}`
  if (check) return `Found ${count} up to date in ${out}`
  const files = copied > 0 && `${copied} linked ${copied === 1 ? 'file' : 'files'}`
  return `Wrote ${[pages.length > 0 && count, files].filter(Boolean).join(' and ')} to ${out}`
}

class OutdatedError extends Error {
  constructor(target: string) {
    const state = existsSync(target) ? 'outdated' : 'missing'
    super(`Unexpected ${state} output \`${nameOf(target)}\`, expected a run without \`--check\` to write it`)
  }
}

/** Turns a refusal or a fault of the disk into a message, so that the other files go on. */
function attempt(file: VFile, work: () => void): boolean {
  try {
    work()
    return true
  } catch (thrown) {
    if (thrown instanceof OutputError) record(file, thrown.toProblem())
    else if (thrown instanceof OutdatedError) record(file, error('output-outdated', thrown.message))
    else record(file, error('file-unreadable', `Cannot copy this file: ${reasonOf(thrown)}`))
    return false
  }
}
