import {existsSync} from 'node:fs'
import {buffer} from 'node:stream/consumers'
import type {VFile} from 'vfile'
import {quote, reasonOf, suggest} from '../../lib/messages/wording.js'
import type {Conflict, Layer, PageSyntax} from '../../lib/overlay/index.js'
import {applyToText, type Decision, OverlayError, resolveConflicts} from '../../lib/overlay/index.js'
import {decode} from '../../lib/text/decode.js'
import {UsageError} from '../exit.js'
import {OutputGuard} from '../output/guard.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printNote} from '../terminal.js'
import {attempt, count, loadLayer, readText, saveOverlay, syntaxFor} from './files.js'
import {forLocale, hasLocale} from './locales.js'
import {findEntries, overlayLocales} from './pages.js'
import {Prompt} from './prompt.js'
import {stepsOf} from './steps.js'

interface Flags extends PageSyntax {
  id?: string[]
  all?: boolean
  exclude?: string[]
  takeBase?: boolean
  keepLocal?: boolean
  text?: string
  textFile?: string
}

interface ResolveContext {
  page: string
  isGone: boolean
  layer: Layer
  text: string
  syntax: PageSyntax
  conflicts: Conflict[]
}

export async function resolve(base: string, overlay: string, flags: Flags): Promise<void> {
  const decision = await decisionIn(flags)
  if (decision && !flags.id && !flags.all) throw new UsageError('Expected `--id <id>` or `--all`')
  if (!decision && !process.stdin.isTTY) {
    throw new UsageError(
      'Expected `--take-base`, `--keep-local`, `--text` or `--text-file`, as there is no terminal to ask on'
    )
  }

  const folders = hasLocale(overlay)
    ? overlayLocales(overlay).map((locale) => forLocale(overlay, locale))
    : [overlay]
  if (folders.length > 1 && typeof decision === 'object')
    throw new UsageError(`Cannot use one text for ${folders.length} languages`)
  const entries = folders.flatMap((folder) => findEntries(base, [folder], undefined, flags.exclude))
  const found = entries.map((entry) =>
    attempt(entry.page, () =>
      [...stepsOf(entry, flags)].map(({layer, text}): ResolveContext => {
        const job = {...entry, layer, text, syntax: syntaxFor(entry.page, flags)}
        return {...job, conflicts: conflictsOf(job)}
      })
    )
  )
  const files = found.map(({file}) => file)
  const jobs = choose(
    found.flatMap(({result}) => result ?? []),
    flags.id,
    files
  )
  const ids = new Set(jobs.flatMap(({conflicts}) => conflicts.map(({id}) => id)))
  if (typeof decision === 'object' && ids.size > 1)
    throw new UsageError(`Cannot use one text for ${count(ids.size, 'conflict')}, expected one \`--id\``)
  if (jobs.length === 0 && files.every(({messages}) => messages.length === 0)) printNote('No conflicts')

  if (decision) {
    await eachInTurn(
      jobs,
      ({page}) => page,
      (job) => files.push(attempt(job.page, () => tell(job, decide(job, job.conflicts, decision))).file)
    )
  } else if (jobs.length > 0) await ask(jobs)
  report(files)
}

async function decisionIn({takeBase, keepLocal, text, textFile}: Flags): Promise<Decision | undefined> {
  if (takeBase || keepLocal) return takeBase ? 'base' : 'local'
  if (textFile === undefined) return text === undefined ? undefined : {text}
  if (textFile !== '-' && !existsSync(textFile)) throw new UsageError(`Cannot find \`${textFile}\``)
  try {
    return {text: textFile === '-' ? decode(await buffer(process.stdin)) : readText(textFile).text}
  } catch (thrown) {
    throw new UsageError(reasonOf(thrown))
  }
}

function choose(jobs: ResolveContext[], ids: string[] | undefined, files: VFile[]): ResolveContext[] {
  const known = jobs.flatMap(({conflicts}) => conflicts.map(({id}) => id))
  const unknown = ids?.find((id) => !known.includes(id))
  // The id may be in an overlay that could not be read, which is the thing to report.
  if (unknown !== undefined && files.every(({messages}) => messages.length === 0)) {
    throw new UsageError(
      `Cannot find the conflict ${quote(unknown)}${suggest(unknown, known) || ': there are none'}`
    )
  }
  return jobs
    .map((job) => ({...job, conflicts: job.conflicts.filter(({id}) => !ids || ids.includes(id))}))
    .filter(({conflicts}) => conflicts.length > 0)
}

/** Writes at once, so that an interrupted sitting loses no answer. */
function decide(job: ResolveContext, conflicts: Conflict[], decision: Decision): number {
  const {name} = job.layer
  if (job.isGone && decision !== 'base') {
    throw new OverlayError(
      'overlay-conflict',
      name,
      `Its page \`${job.page}\` is gone: rename the overlay like the page, or take the base`
    )
  }
  saveOverlay(
    new OutputGuard({inputs: [job.page]}),
    name,
    resolveConflicts(job.text, job.layer, job.syntax, new Map(conflicts.map(({id}) => [id, decision]))),
    {from: [name]}
  )
  job.layer = loadLayer(name, job.layer.po)
  return conflicts.length
}

const conflictsOf = ({text, layer, syntax}: Omit<ResolveContext, 'conflicts'>): Conflict[] =>
  applyToText(text, [layer], syntax, false, false).conflicts

function tell(job: ResolveContext, resolved: number): void {
  printNote(`${job.layer.name}: ${resolved} resolved, ${conflictsOf(job).length} left`)
}

async function ask(jobs: ResolveContext[]): Promise<void> {
  const prompt = new Prompt(process.stdin, process.stdout)
  for (const job of jobs) {
    let resolved = 0
    for (const asked of job.conflicts) {
      // An earlier answer may have settled it, or changed its id.
      const conflict = conflictsOf(job).find(
        ({was, local, position}) =>
          was === asked.was && local === asked.local && position.start.offset === asked.position.start.offset
      )
      if (conflict && (await prompt.ask(job.page, conflict, (decision) => decide(job, [conflict], decision))))
        resolved++
    }
    tell(job, resolved)
    if (prompt.hasEnded) break
  }
  prompt.close()
}
