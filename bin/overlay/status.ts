import type {VFile} from 'vfile'
import {printable} from '../../lib/messages/printable.js'
import {record} from '../../lib/messages/problem.js'
import type {Conflict, PageSyntax} from '../../lib/overlay/index.js'
import {applyToText} from '../../lib/overlay/index.js'
import {progressOf} from '../../lib/translate/progress.js'
import {reviewPage} from '../../lib/translate/review-page.js'
import {type Counts, type PageStatus, states, summary} from '../../lib/translate/summary.js'
import {wordDiff} from '../../lib/translate/word-diff.js'
import {exitCodes, exitWith, UsageError} from '../exit.js'
import {OutputGuard} from '../output/guard.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {attempt, count, loadLayer, readText, syntaxFor} from './files.js'
import {type Entry, filesOf, findEntries} from './pages.js'
import {showConflict} from './show-conflict.js'

interface Flags extends PageSyntax {
  untouched?: boolean
  json?: boolean
  force?: boolean
  trusted?: boolean
  html?: string | true
}

export async function status(base: string, overlays: string[], flags: Flags): Promise<void> {
  const {html, json} = flags
  if (html === true && json) throw new UsageError('Cannot print both JSON and HTML, expected `--html <file>`')
  const entries = findEntries(base, overlays)
  const guard = new OutputGuard({force: flags.force, inputs: filesOf(entries)})
  const review = {kind: 'other', from: []} as const
  if (typeof html === 'string') guard.plan([{target: html, ...review}])

  const results = await eachInTurn(
    entries,
    ({name}) => name,
    (entry) => attempt(entry.page, (file) => statusOf(entry, file, flags))
  )
  const pages = results.flatMap(({result}) => result ?? [])
  const total = Object.fromEntries(
    states.map((state) => [state, pages.reduce((sum, page) => sum + page[state], 0)])
  ) as Counts

  if (html === true) process.stdout.write(reviewPage(pages, total))
  else if (html) guard.write(html, reviewPage(pages, total), review)
  if (json) {
    const files = pages.map(({edits: _, conflicts, ...page}) => ({
      ...page,
      conflicts: conflicts.map(withDiff)
    }))
    const messages = results.flatMap(({file}) =>
      file.messages.map(({ruleId, reason, fatal, line, column}) => ({
        file: file.path,
        ruleId,
        reason,
        fatal,
        line,
        column
      }))
    )
    console.log(JSON.stringify({...total, files, messages}, undefined, 2))
  } else if (html !== true) {
    for (const page of pages) console.log(showPage(page, flags.untouched))
    if (pages.length > 1) console.log(`${count(pages.length, 'page')}: ${summary(total)}`)
  }
  report(results.map(({file}) => file))
  if (total.stale + total.orphaned > 0) exitWith(exitCodes.content)
}

function statusOf({page, overlays, isGone}: Entry, file: VFile, flags: Flags): PageStatus {
  const text = isGone ? '' : readText(page).text
  const syntax = syntaxFor(page, flags)
  const layers = overlays.map((overlay) => loadLayer(overlay, flags))
  const outcome = applyToText(text, layers, syntax, false, true)
  for (const problem of outcome.warnings) record(file, problem)
  const {edits, untouched} = progressOf(text, syntax, outcome)
  const conflicts = isGone
    ? outcome.conflicts.map((conflict) => ({...conflict, message: `Cannot find the page \`${page}\``}))
    : outcome.conflicts
  const stale = conflicts.filter(({kind}) => kind === 'stale').length
  const counts = {
    current: edits.length,
    stale,
    orphaned: conflicts.length - stale,
    untouched: untouched.length
  }
  return {file: page, overlays, ...counts, conflicts, untouchedBlocks: untouched, edits}
}

function withDiff(conflict: Conflict): object {
  return conflict.now === undefined ? conflict : {...conflict, diff: wordDiff(conflict.was, conflict.now)}
}

function showPage(page: PageStatus, listsUntouched: boolean | undefined): string {
  const untouched = (listsUntouched ? page.untouchedBlocks : []).map(
    ({line, markdown}) => `  ${line} untouched ${printable(markdown.split('\n', 1)[0] ?? '').slice(0, 80)}`
  )
  return [
    `${printable(page.file)}: ${summary(page)}`,
    ...page.conflicts.map(showConflict),
    ...untouched
  ].join('\n')
}
