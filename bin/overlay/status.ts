import path from 'node:path'
import {VFile} from 'vfile'
import {printable} from '../../lib/messages/printable.js'
import {record} from '../../lib/messages/problem.js'
import type {Conflict, PageSyntax} from '../../lib/overlay/index.js'
import type {FileStatus, ListedBlock} from '../../lib/translate/status/page-status.js'
import {
  type LanguageStatus,
  languageStatus,
  languageTable,
  summary,
  totalOf
} from '../../lib/translate/status/summary.js'
import {wordDiff} from '../../lib/translate/word-diff.js'
import {groupBy} from '../../lib/values/group.js'
import {exitCodes, exitWith, UsageError} from '../exit.js'
import {isFolder} from '../find-pages.js'
import {OutputGuard} from '../output/guard.js'
import {report} from '../report.js'
import {printDocument, printJson, printLine, printNote} from '../terminal.js'
import {count} from './files.js'
import {forLocale, hasLocale} from './locales.js'
import {filesOf, findEntries, overlayLocales} from './pages.js'
import {firstLine, showConflict} from './show-conflict.js'
import type {Settings} from './status-page.js'
import {runTasks} from './status-pool.js'
import {languageIn} from './workspace.js'

interface Flags extends PageSyntax {
  untouched?: boolean
  todo?: boolean
  json?: boolean
  force?: boolean
  trusted?: boolean
  exclude?: string[]
  min?: string
  html?: string | true
}

export async function status(base: string, overlays: string[], flags: Flags): Promise<void> {
  const {html, json, min} = flags
  if (html === true && json) throw new UsageError('Cannot print both JSON and HTML, expected `--html <file>`')
  const least = min === undefined ? undefined : Number(min.replace(/%$/, '') || Number.NaN)
  if (least !== undefined && !(least >= 0 && least <= 100))
    throw new UsageError(`Unexpected \`${min}\` for \`--min\`, expected a number from 0 to 100`)
  const pattern = overlays.find(hasLocale)
  const [first = ''] = overlays
  const locales = pattern
    ? overlayLocales(pattern)
    : [(isFolder(first) && languageIn(first)) || path.basename(first)]
  const entries = locales.flatMap((language) => {
    const folders = overlays.map((folder) => forLocale(folder, language))
    return findEntries(base, folders, undefined, flags.exclude).map((entry) => ({...entry, language}))
  })
  const guard = new OutputGuard({
    force: flags.force,
    inputs: typeof html === 'string' ? filesOf(entries) : []
  })
  const review = {kind: 'other', from: []} as const
  if (typeof html === 'string') guard.plan([{target: html, ...review}])

  const outcomes = (
    await runTasks([...groupBy(entries, ({page}) => page).values()], settingsFor(flags))
  ).flat()
  const byLanguage = groupBy(
    outcomes.flatMap((outcome) => outcome.status ?? []),
    ({language}) => language
  )
  const pages = locales.flatMap((language) => byLanguage.get(language) ?? [])
  const languages = locales.map((language) => languageStatus(language, byLanguage.get(language) ?? []))
  const total = totalOf(pages)
  const files = outcomes.flatMap(({page, problems}) => {
    const file = new VFile({path: page})
    for (const problem of problems) record(file, problem)
    return problems.length > 0 ? file : []
  })

  if (html) {
    const page = (await import('../../lib/translate/status/review-page.js')).reviewPage(pages, languages)
    if (html === true) printDocument(page)
    else guard.write(html, page, review)
  }
  if (json) {
    const messages = files.flatMap((file) =>
      file.messages.map(({ruleId, reason, fatal, line, column}) => ({
        file: file.path,
        ruleId,
        reason,
        fatal,
        line,
        column
      }))
    )
    const listed = pages.map(({edits: _, ...page}) => ({...page, conflicts: page.conflicts.map(withDiff)}))
    printJson({...total, languages, files: listed, messages})
  } else if (html !== true) printText(pages, languages, pattern !== undefined, flags)
  report(files)

  const behind = languages.filter(({percent}) => percent < (least ?? 0))
  for (const {language, percent} of behind)
    printNote(`${language}: ${percent}% is current, expected at least ${least}%`)
  if (least === undefined ? total.stale + total.orphaned > 0 : behind.length > 0) exitWith(exitCodes.content)
}

function settingsFor({format, dialect, separator, trusted, html, json, untouched, todo}: Flags): Settings {
  const isWanted = {
    edits: html,
    untouchedBlocks: json || untouched,
    todoBlocks: json || html || todo,
    omittedBlocks: json || html || todo
  }
  const lists = Object.keys(isWanted).filter(
    (name) => isWanted[name as keyof typeof isWanted]
  ) as Settings['lists']
  const syntax = {...(format && {format}), ...(dialect && {dialect}), ...(separator && {separator})}
  return {...syntax, trusted, lists}
}

function withDiff(conflict: Conflict): object {
  return conflict.now === undefined ? conflict : {...conflict, diff: wordDiff(conflict.was, conflict.now)}
}

/** With several languages, a page is listed only where something is left to do. */
function printText(
  pages: FileStatus[],
  languages: LanguageStatus[],
  byLanguage: boolean,
  flags: Flags
): void {
  for (const page of pages) {
    if (byLanguage && !flags.untouched && page.stale + page.orphaned + page.todo === 0) continue
    const list = (label: string, blocks: ListedBlock[], isAsked: boolean | undefined): string[] =>
      isAsked ? blocks.map(({line, markdown}) => `  ${line} ${label} ${firstLine(markdown)}`) : []
    const lines = [
      printable(`${page.file}${byLanguage ? ` (${page.language})` : ''}: ${summary(page)}`),
      ...page.conflicts.map(showConflict),
      ...list('untouched', page.untouchedBlocks, flags.untouched),
      ...list('todo', page.todoBlocks, flags.todo),
      ...list('omitted', page.omittedBlocks, flags.todo)
    ]
    console.log(lines.join('\n'))
  }
  if (byLanguage) for (const line of languageTable(languages)) printLine(line)
  else if (pages.length > 1) printLine(`${count(pages.length, 'page')}: ${summary(totalOf(pages))}`)
}
