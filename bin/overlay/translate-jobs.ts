import {existsSync} from 'node:fs'
import {VFile} from 'vfile'
import {type Problem, record, warning} from '../../lib/messages/problem.js'
import {type Catalog, isFilled, parseShared, readCatalog, syntaxIn} from '../../lib/overlay/index.js'
import {type EntryJob, jobsOf, type PageJobs, withoutEdited} from '../../lib/translate/machine/jobs.js'
import {syncLanguage} from '../../lib/translate/sync/sync.js'
import {loadLayer, readText} from './files.js'
import {type SyncFlags, type SyncRun, syncFolder} from './sync.js'
import type {DiskWorkspace} from './workspace.js'

export interface JobFlags extends SyncFlags {
  stale?: boolean
  dryRun?: boolean
}

export const readPo = (file: string): Catalog => readCatalog(readText(file).text, file)

export function reportOf(workspace: DiskWorkspace, name: string, problems: readonly Problem[]): VFile {
  const file = new VFile({path: workspace.pathOf('source', name)})
  for (const problem of problems) record(file, problem)
  return file
}

/** Syncs the language first, so that text which has only moved, or can be carried, keeps its translation. */
export async function findJobs(
  run: SyncRun,
  workspace: DiskWorkspace,
  folder: string,
  flags: JobFlags
): Promise<{jobs: EntryJob[]; waiting: number}> {
  const catalogOf = await (flags.dryRun ? syncInMemory(run, workspace) : syncOnDisk(run, workspace, folder))
  const known = workspace.failures.length
  const results = await workspace.each(workspace.pages, (name): PageJobs | undefined => {
    const catalog = catalogOf(name)
    const [json, handwritten] = [workspace.pathOf('json', name), workspace.pathOf('handwritten', name)]
    if (existsSync(json) && !existsSync(workspace.pathOf('po', name))) {
      const reason = `Cannot translate into \`${json}\`, expected a PO file; run \`overlay sync --to po\``
      return {jobs: [], problems: [warning('machine-skipped', reason)], waiting: 0}
    }
    if (!catalog?.entries.some((entry) => !entry.obsolete && (entry.fuzzy || !isFilled(entry))))
      return undefined
    const page = parseShared(workspace.read('source', name) ?? '', {
      ...syntaxIn(catalog),
      ...workspace.syntaxOf(name)
    })
    const found = jobsOf(name, page, catalog, flags.stale === true)
    const above = [json, handwritten].filter((file) => existsSync(file)).map((file) => loadLayer(file))
    return above.length === 0 ? found : {...found, jobs: withoutEdited(found.jobs, page, catalog, above)}
  })
  run.reports.push(...workspace.failures.slice(known))
  for (const [name, found] of results) run.reports.push(reportOf(workspace, name, found?.problems ?? []))
  const all = [...results.values()].flatMap((found) => found ?? [])
  return {jobs: all.flatMap(({jobs}) => jobs), waiting: all.reduce((sum, {waiting}) => sum + waiting, 0)}
}

/** Gives nothing for a page that has no PO file, or whose sync has failed. */
type CatalogOf = (name: string) => Catalog | undefined

async function syncInMemory({flags, reports}: SyncRun, workspace: DiskWorkspace): Promise<CatalogOf> {
  const results = await syncLanguage(workspace, flags)
  reports.push(...workspace.failures)
  return (name) => results.get(name)?.catalog
}

async function syncOnDisk(run: SyncRun, workspace: DiskWorkspace, folder: string): Promise<CatalogOf> {
  const known = run.reports.length
  await syncFolder(run, workspace, folder)
  const failed = run.reports.slice(known).filter(({messages}) => messages.some(({fatal}) => fatal))
  return (name) => {
    const [page, po] = [workspace.pathOf('source', name), workspace.pathOf('po', name)]
    return existsSync(po) && !failed.some(({path}) => path === page) ? readPo(po) : undefined
  }
}
