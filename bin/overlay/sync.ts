import {existsSync} from 'node:fs'
import path from 'node:path'
import type {VFile} from 'vfile'
import {error, record} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {syncLanguage} from '../../lib/translate/sync/sync.js'
import {keysOf} from '../../lib/translate/sync/template.js'
import type {PageSync, SyncOptions} from '../../lib/translate/sync/workspace.js'
import {exitCodes, exitWith, UsageError} from '../exit.js'
import {OutputGuard} from '../output/guard.js'
import {identityOf} from '../output/identity.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printLine} from '../terminal.js'
import {refuseSourceAsCopies} from './copies-folder.js'
import {attempt, count} from './files.js'
import {forLocale, hasLocale, readLanguages, requireLocale} from './locales.js'
import {overlayLocales, requireFolder} from './pages.js'
import {sourcePagesIn, stemOf} from './source-folder.js'
import {type TemplateRun, writeTemplates} from './templates.js'
import {DiskWorkspace, type Layout} from './workspace.js'

export interface SyncFlags extends PageSyntax, SyncOptions {
  lang?: string[]
  copies?: string
  template?: string
  exclude?: string[]
  check?: boolean
}

export interface SyncRun extends TemplateRun {
  flags: SyncFlags
}

export async function sync(base: string, folder: string, flags: SyncFlags): Promise<void> {
  const {run, layouts, pages} = prepareSync(base, folder, flags)
  const {template} = flags
  for (const layout of layouts) {
    const workspace = new DiskWorkspace({...layout, base, pages, flags})
    await tell(run, layout.folder, () => syncFolder(run, workspace, layout.folder))
  }
  if (template !== undefined) {
    const all = hasLocale(folder) ? overlayLocales(folder).map((locale) => forLocale(folder, locale)) : []
    const unsynced = all.filter((other) => !layouts.some((layout) => layout.folder === other))
    await tell(run, template, () => writeTemplates(run, {base, pages, folder: template, unsynced}))
  }
  report(run.reports)
}

/** Checks the arguments, and finds the languages and the source pages. */
export function prepareSync(
  base: string,
  folder: string,
  flags: SyncFlags
): {run: SyncRun; layouts: Pick<Layout, 'folder' | 'copies' | 'language'>[]; pages: string[]} {
  const {copies, template} = flags
  requireFolder(base)
  const given = readLanguages(flags.lang)
  const locales = given.length > 0 ? given : hasLocale(folder) ? overlayLocales(folder) : ['']
  requireLocale(locales, {'the folder': folder, '`--copies`': copies})
  const layouts = locales.map((locale) => ({
    folder: forLocale(folder, locale),
    copies: copies && forLocale(copies, locale),
    language: locale || undefined
  }))
  for (const layout of layouts) {
    if (!layout.language && !existsSync(layout.folder))
      throw new UsageError(`Cannot find \`${layout.folder}\`, expected \`--lang <code>\` to start a language`)
    if (!layout.language && hasLocale(copies))
      throw new UsageError('Expected `--lang <code>` for the `[locale]` of `--copies`')
    for (const other of [layout.folder, layout.copies, template])
      if (other && existsSync(other)) requireFolder(other)
    if (layout.copies && identityOf(layout.copies) === identityOf(base))
      throw new UsageError('Cannot use the source folder as `--copies`')
  }
  const pages = sourcePagesIn(
    base,
    [copies, ...layouts.flatMap((layout) => [layout.folder, layout.copies])],
    flags.exclude
  )
  if (pages.length === 0 && !flags.force) throw new UsageError(`Cannot find any page in \`${base}\``)
  const guard = new OutputGuard({force: flags.force, inputs: pages.map((name) => path.join(base, name))})
  const run: SyncRun = {flags, guard, reports: [], keys: new Map()}
  const unique = withoutNamesakes(base, pages, run.reports)

  for (const {folder, copies} of layouts)
    refuseSourceAsCopies({base, folder, copies, pages, force: flags.force})
  return {run, layouts, pages: unique}
}

/** `a.md` and `a.mdx` would share one PO file, so neither gets it. */
export function withoutNamesakes(base: string, pages: readonly string[], reports: VFile[]): string[] {
  const counts = new Map<string, number>()
  for (const name of pages) counts.set(stemOf(name), (counts.get(stemOf(name)) ?? 0) + 1)
  return pages.filter((name) => {
    if (counts.get(stemOf(name)) === 1) return true
    const reason = `Cannot write \`${stemOf(name)}.po\`: another page has the same name`
    reports.push(attempt(path.join(base, name), (file) => record(file, error('overlay-clash', reason))).file)
    return false
  })
}

/** Does the work on a folder, which gives the number of files that change, and prints how it went. */
async function tell({flags, reports}: SyncRun, folder: string, work: () => Promise<number>): Promise<void> {
  const known = reports.length
  const changed = await work()
  const failed = reports.slice(known).filter(({messages}) => messages.some(({fatal}) => fatal)).length
  const facts = [
    ...(changed > 0 ? [`${count(changed, 'file')} ${flags.check ? 'would change' : 'changed'}`] : []),
    ...(failed > 0 ? [`${count(failed, 'page')} with errors`] : [])
  ]
  printLine(`${folder}: ${facts.join(', ') || 'up to date'}`)
  if (flags.check && changed > 0) exitWith(exitCodes.content)
}

/** Gives the number of files that change. */
export async function syncFolder(run: SyncRun, workspace: DiskWorkspace, folder: string): Promise<number> {
  const {flags, guard, reports, keys} = run
  const results = [...(await syncLanguage(workspace, flags))]
  reports.push(...workspace.failures)
  const gone = new Set(workspace.gone)
  const emptied = results.filter(
    ([name, {changes}]) => gone.has(name) && (changes.obsolete || changes.pruned)
  ).length
  const kept = results.filter(([name]) => !gone.has(name) && workspace.read('po', name) !== undefined).length
  if (emptied > 2 && emptied > kept && !flags.force && !results.some(([, {renamedFrom}]) => renamedFrom))
    throw new UsageError(
      `Cannot find the pages of ${count(emptied, 'translation')} in \`${folder}\`, expected the folder that it mirrors; add \`--force\` if they are gone`
    )

  // Text that moves is written to its new page before it leaves the old one.
  results.sort(([, left], [, right]) => Number(left.hasGiven ?? false) - Number(right.hasGiven ?? false))
  let [changed, hasFailed] = [0, false]
  const lines: string[] = []
  await eachInTurn(
    results,
    ([name]) => name,
    ([name, result]) => {
      if (flags.template !== undefined && result.catalog)
        keys.set(name, [...(keys.get(name) ?? []), ...keysOf(result.catalog)])
      const {file, result: isDone} = attempt(workspace.pathOf('source', name), (own) => {
        for (const problem of result.problems) record(own, problem)
        const files = result.files.filter((change) => workspace.differs(change))
        if (files.length === 0 || (result.hasGiven && hasFailed)) return true
        if (!flags.check) workspace.write(guard, name, files)
        changed += files.length
        lines.push(...describe(workspace, {...result, files}))
        return true
      })
      hasFailed ||= !isDone
      if (file.messages.length > 0) reports.push(file)
    }
  )
  for (const line of lines) printLine(line)
  return changed
}

/** One line for each file that a person cares about. */
function describe(workspace: DiskWorkspace, {files, changes, renamedFrom}: PageSync): string[] {
  const counts = Object.entries(changes).flatMap(([name, number]) =>
    number ? `${number} ${name === 'edited' ? 'from the copy' : name}` : []
  )
  return files.flatMap(({place, name, text}) => {
    if (place === 'record' || (text === undefined && name === renamedFrom)) return []
    const renamed = renamedFrom === undefined ? [] : [`renamed from ${workspace.pathOf(place, renamedFrom)}`]
    const facts =
      text === undefined ? ['removed'] : [...renamed, ...(place === 'po' || place === 'json' ? counts : [])]
    return `${workspace.pathOf(place, name)}: ${facts.join(', ') || 'written'}`
  })
}
