import {existsSync} from 'node:fs'
import {error, record, warning} from '../../lib/messages/problem.js'
import {quote, reasonOf} from '../../lib/messages/wording.js'
import {writeCatalog} from '../../lib/overlay/index.js'
import {countWords, shareUnits} from '../../lib/translate/machine/batches.js'
import type {Term} from '../../lib/translate/machine/engine.js'
import {readGlossary} from '../../lib/translate/machine/glossary.js'
import {type EntryJob, placeOf} from '../../lib/translate/machine/jobs.js'
import {type MachineOptions, type MachineResult, runJobs} from '../../lib/translate/machine/run.js'
import {groupBy} from '../../lib/values/group.js'
import {UsageError} from '../exit.js'
import {startProgress} from '../progress.js'
import {report} from '../report.js'
import {printLine} from '../terminal.js'
import {attempt, count, readText, saveOverlay} from './files.js'
import {forLocale, isLanguage} from './locales.js'
import {prepareSync, type SyncRun} from './sync.js'
import {type EngineFlags, loadEngine} from './translate-engine.js'
import {findJobs, type JobFlags, readPo, reportOf} from './translate-jobs.js'
import {DiskWorkspace} from './workspace.js'

interface Flags extends JobFlags, EngineFlags {
  from: string
  review?: boolean
  glossary?: string
  batchSize: string
  concurrency: string
}

type Settings = Omit<MachineOptions, 'update' | 'step'>

export async function translate(base: string, folder: string, flags: Flags): Promise<void> {
  const {from, review = false} = flags
  if (!isLanguage(from))
    throw new UsageError(`Unexpected \`${from}\` for \`--from\`, expected a code such as \`en\` or \`pt-BR\``)
  const batchSize = readCount('--batch-size', flags.batchSize)
  const concurrency = readCount('--concurrency', flags.concurrency)
  const engine = await loadEngine(flags)
  const {run, layouts, pages} = prepareSync(base, folder, flags)
  const languages = layouts.map((layout) => {
    const workspace = new DiskWorkspace({...layout, base, pages, flags})
    if (!workspace.language)
      throw new UsageError(`Cannot tell the language of \`${layout.folder}\`, expected \`--lang <code>\``)
    const glossary =
      flags.glossary === undefined ? undefined : loadGlossary(forLocale(flags.glossary, workspace.language))
    return {workspace, own: layout.folder, glossary, to: workspace.language.replaceAll('_', '-')}
  })

  for (const {workspace, own, glossary, to} of languages) {
    const {jobs, waiting} = await findJobs(run, workspace, own, flags)
    const note = waiting > 0 ? `; ${count(waiting, 'stale entry', 'stale entries')} not sent` : ''
    if (!engine) {
      const words = count(countWords(shareUnits(jobs).map(({unit}) => unit.text)), 'word')
      printLine(`${own}: ${entries(jobs)} to translate, ${words} to send${note}`)
      continue
    }
    const settings = {engine, from, to, glossary, review, batchSize, concurrency}
    const result = await translateFolder(run, workspace, jobs, settings)
    printLine(`${own}: ${countsOf(jobs, result)}${note}`)
    if (!result.failure) continue
    const stop = error('machine-stopped', result.failure.message)
    run.reports.push(attempt(own, (file) => record(file, stop)).file)
    break
  }
  report(run.reports)
}

const entries = (jobs: readonly EntryJob[]): string => count(jobs.length, 'entry', 'entries')

function countsOf(jobs: readonly EntryJob[], {done, refused}: MachineResult): string {
  const others = Object.entries({refused: refused.size, left: jobs.length - done.length - refused.size})
  const counts = others.flatMap(([name, number]) => (number > 0 ? `${number} ${name}` : []))
  return [`${entries(done)} translated`, ...counts].join(', ')
}

function readCount(flag: string, value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value)
  throw new UsageError(`Unexpected \`${value}\` for \`${flag}\`, expected a whole number above 0`)
}

function loadGlossary(file: string): Term[] {
  if (!existsSync(file)) throw new UsageError(`Cannot find the glossary \`${file}\``)
  try {
    return readGlossary(readText(file).text, file)
  } catch (thrown) {
    throw new UsageError(`Cannot use the glossary \`${file}\`: ${reasonOf(thrown)}`)
  }
}

async function translateFolder(
  {guard, reports}: SyncRun,
  workspace: DiskWorkspace,
  jobs: readonly EntryJob[],
  settings: Settings
): Promise<MachineResult> {
  const progress = startProgress(shareUnits(jobs).length)
  const update: MachineOptions['update'] = (name, change) => {
    const [page, po] = [workspace.pathOf('source', name), workspace.pathOf('po', name)]
    const {file, result: saved} = attempt(page, () => {
      const filled = change(readPo(po))
      saveOverlay(guard, po, writeCatalog(filled.catalog), {from: [page, po]})
      return filled
    })
    if (!saved) reports.push(file)
    return saved
  }
  const result = await runJobs(jobs, {...settings, update, step: progress.step}).finally(progress.end)

  for (const [name, own] of groupBy(result.refused, ([job]) => job.name)) {
    const problems = own.map(([{page, unit}, reason]) =>
      warning(
        'machine-refused',
        `Cannot use the answer for ${quote(unit.source)} in \`${workspace.pathOf('po', name)}\`, as ${reason}`,
        placeOf(page, unit)
      )
    )
    reports.push(reportOf(workspace, name, problems))
  }
  return result
}
