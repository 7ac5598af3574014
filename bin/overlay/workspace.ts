import {existsSync, statSync} from 'node:fs'
import path from 'node:path'
import type {VFile} from 'vfile'
import {fieldOf, type PageSyntax, readCatalog} from '../../lib/overlay/index.js'
import type {FileChange, Place, Workspace} from '../../lib/translate/sync/workspace.js'
import {OutputError, type OutputGuard} from '../output/guard.js'
import {eachInTurn} from '../progress.js'
import {attempt, inUtf8, readText, syntaxFor} from './files.js'
import {openHistory, type Repository} from './git.js'
import {isLanguage} from './locales.js'
import {below, goneIn, overlaysIn} from './pages.js'
import {find, recordFolder, stemOf} from './source-folder.js'

/** The folders of one language. */
export interface Layout {
  base: string
  folder: string
  copies?: string | undefined
  language?: string | undefined
  /** The names of the source pages. */
  pages: readonly string[]
  flags: PageSyntax
}

/** The files of one language on the disk. */
export class DiskWorkspace implements Workspace {
  readonly pages: readonly string[]
  readonly gone: readonly string[]
  readonly language: string
  readonly hasCopies: boolean
  /** The pages whose work has failed, each with its message. */
  readonly failures: VFile[] = []
  readonly #layout: Layout
  /** The state of each file when it was first read. */
  readonly #versions = new Map<string, string>()
  #repository: Repository | false | undefined

  constructor(layout: Layout) {
    const {base, folder, copies} = layout
    this.#layout = layout
    this.pages = layout.pages
    this.hasCopies = copies !== undefined
    this.language = layout.language ?? languageIn(folder)
    const records = copies === undefined ? [] : find(path.join(copies, recordFolder), '**/*.txt')
    const lost = records
      .map((name) => name.slice(0, -'.txt'.length))
      .filter((name) => !existsSync(below(base, name)))
    const stems = new Set(lost.map(stemOf))
    const others = goneIn(base, folder).filter(({name}) => !stems.has(stemOf(name)))
    this.gone = [...new Set([...lost, ...others.map(({name}) => name)])]
  }

  readonly pathOf = (place: Place, name: string): string => {
    const {base, folder, copies = ''} = this.#layout
    if (place === 'source' || place === 'copy') return below(place === 'source' ? base : copies, name)
    if (place === 'record') return below(path.join(copies, recordFolder), `${name}.txt`)
    return overlaysIn(folder, name)[['po', 'json', 'handwritten'].indexOf(place)] as string
  }

  readonly read = (place: Place, name: string): string | undefined => {
    const file = this.pathOf(place, name)
    const version = versionOf(file)
    if (!this.#versions.has(file)) this.#versions.set(file, version)
    return version ? readText(file).text : undefined
  }

  syntaxOf(name: string): PageSyntax {
    return syntaxFor(name, this.#layout.flags)
  }

  revisionsOf(name: string): ReturnType<Workspace['revisionsOf']> {
    try {
      this.#repository ??= openHistory(this.#layout.base, this.#layout.copies ?? '')
    } catch {
      // Without a history, the copy counts as made from the source as it is.
      this.#repository = false
    }
    if (!this.#repository) return []
    const {nameOf, history} = this.#repository
    const [revisions = []] = history().revisionsOf([
      {source: nameOf(this.pathOf('source', name)), copy: nameOf(this.pathOf('copy', name))}
    ])
    return revisions
  }

  async each<Result>(names: readonly string[], work: (name: string) => Result): Promise<Map<string, Result>> {
    const results = new Map<string, Result>()
    await eachInTurn(names, String, (name) => {
      const {file} = attempt(this.pathOf('source', name), () => results.set(name, work(name)))
      if (file.messages.length > 0) this.failures.push(file)
    })
    return results
  }

  /** Whether the file differs from what it should be. A checkout may have changed the line ends of a record. */
  differs({place, name, text}: FileChange): boolean {
    const now = this.read(place, name)
    return (place === 'record' ? now?.replaceAll('\r\n', '\n') : now) !== text
  }

  /** Writes all the files of a page, or none. */
  write(guard: OutputGuard, page: string, files: readonly FileChange[]): void {
    const source = this.pathOf('source', page)
    for (const {place, name} of files) {
      const target = this.pathOf(place, name)
      if ((this.#versions.get(target) ?? versionOf(target)) !== versionOf(target))
        throw new OutputError(target, 'It has changed while the command ran; run the command again')
    }
    const drafts = files.flatMap(({place, name, text}) => {
      if (text === undefined) return []
      const target = this.pathOf(place, name)
      const model = place === 'copy' ? [target, source].find(existsSync) : undefined
      const content = model ? readText(model).encode(text) : place === 'po' ? inUtf8(text) : text
      const kind = place === 'copy' ? 'page' : place === 'record' ? 'other' : 'overlay'
      return guard.draft(target, content, {kind, from: [source, target]})
    })
    for (const draft of drafts) draft.commit()
    for (const {place, name, text} of files) {
      if (text === undefined) guard.remove(this.pathOf(place, name))
      this.#versions.delete(this.pathOf(place, name))
    }
  }
}

function versionOf(file: string): string {
  const stats = statSync(file, {throwIfNoEntry: false})
  return stats ? `${stats.mtimeMs} ${stats.size}` : ''
}

/** The language that a folder's PO files name, or else the folder does. */
export function languageIn(folder: string): string {
  for (const name of find(folder, '**/*.po').slice(0, 5)) {
    const {result} = attempt(name, () =>
      fieldOf(readCatalog(readText(path.join(folder, name)).text), 'Language')
    )
    if (result) return result
  }
  const name = path.basename(path.resolve(folder))
  return isLanguage(name) ? name : ''
}
