import path from 'node:path'
import {record} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {applyToText, conflictProblem, type OnConflict} from '../../lib/overlay/index.js'
import {UsageError} from '../exit.js'
import {startProgress} from '../progress.js'
import {report} from '../report.js'
import {writeFileAtomically} from '../write-file.js'
import {attempt, loadLayer, readText, refuseOverwrite, syntaxFor} from './files.js'
import {findEntries, isFolder} from './pages.js'

interface Flags extends PageSyntax {
  out?: string
  onConflict: OnConflict
}

export function apply(base: string, overlays: string[], flags: Flags): void {
  const {out, onConflict} = flags
  const entries = findEntries(base, overlays, out)
  if (isFolder(base) && out === undefined)
    throw new UsageError('Expected `--out <folder>` for a folder of pages')
  refuseOverwrite(out, isFolder(base) ? [base] : [base, ...overlays])
  const severity = onConflict === 'fail' ? 'error' : 'warning'

  const progress = startProgress(entries.length)
  const files = entries.map(({page, name, overlays: paths, isGone}) => {
    progress.step(name)
    return attempt(page, (file) => {
      if (isGone)
        return record(file, {
          ruleId: 'overlay-no-page',
          severity,
          reason: `Cannot find the page of \`${paths[0]}\``
        })
      const target = out !== undefined && isFolder(base) ? path.join(out, name) : out
      const source = readText(page)
      const {text, conflicts, warnings} = applyToText(
        source.text,
        paths.map(loadLayer),
        syntaxFor(page, flags),
        onConflict === 'local',
        true
      )
      for (const problem of [
        ...conflicts.map((conflict) => conflictProblem(conflict, onConflict)),
        ...warnings
      ])
        record(file, problem)
      if (conflicts.length > 0 && onConflict === 'fail') return undefined
      return target === undefined
        ? process.stdout.write(source.encode(text))
        : writeFileAtomically(target, source.encode(text))
    }).file
  })
  progress.end()
  report(files)
}
