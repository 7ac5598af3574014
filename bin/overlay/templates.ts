import {existsSync} from 'node:fs'
import path from 'node:path'
import type {VFile} from 'vfile'
import {type PageSyntax, parseShared, readCatalog, syntaxIn} from '../../lib/overlay/index.js'
import {type EntryKey, keysOf, templateOf} from '../../lib/translate/sync/template.js'
import {isFolder} from '../find-pages.js'
import type {OutputGuard} from '../output/guard.js'
import {eachInTurn} from '../progress.js'
import {attempt, inUtf8, readText, syntaxFor} from './files.js'
import {below, hasPage, isOfPage} from './pages.js'
import {find, stemOf} from './source-folder.js'

export interface TemplateRun {
  flags: PageSyntax & {check?: boolean; prose?: string | undefined}
  guard: OutputGuard
  reports: VFile[]
  /** The entries of each page, in all languages that were synced. */
  keys: Map<string, EntryKey[]>
}

/** Writes a `.pot` file for each page, and gives the number that change. `unsynced` has the other languages' folders. */
export async function writeTemplates(
  {flags, guard, reports, keys}: TemplateRun,
  {base, pages, folder, unsynced}: {base: string; pages: string[]; folder: string; unsynced: string[]}
): Promise<number> {
  let changed = 0
  await eachInTurn(pages, String, (name) => {
    const [page, target] = [path.join(base, name), below(folder, `${stemOf(name)}.pot`)]
    const {file} = attempt(page, () => {
      const text = existsSync(target) ? readText(target).text : undefined
      const old = text === undefined ? undefined : readCatalog(text, target)
      const source = parseShared(readText(page).text, {...(old && syntaxIn(old)), ...syntaxFor(name, flags)})
      const others = unsynced
        .map((other) => below(other, `${stemOf(name)}.po`))
        .flatMap((po) => (existsSync(po) ? keysOf(readCatalog(readText(po).text, po)) : []))
      const template = templateOf(source, name, [...(keys.get(name) ?? []), ...others], old, flags.prose)
      if (template === undefined || template === text) return
      if (!flags.check) guard.write(target, inUtf8(template), {kind: 'other', from: [page, target]})
      changed++
    })
    // A page that does not parse has been reported already.
    if (
      !reports.some(
        (other) => other.path === file.path && other.messages[0]?.reason === file.messages[0]?.reason
      )
    )
      reports.push(file)
  })
  for (const name of isFolder(folder) ? find(folder, '**/*.pot') : []) {
    const file = path.join(folder, name)
    if (hasPage(base, stemOf(name)) || !isOfPage(file)) continue
    if (!flags.check) guard.remove(file)
    changed++
  }
  return changed
}
