import path from 'node:path'
import {record} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {applyToText, conflictProblem, type OnConflict} from '../../lib/overlay/index.js'
import {UsageError} from '../exit.js'
import {isFolder} from '../find-pages.js'
import {OutputGuard, type WriteOptions} from '../output/guard.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printDocument} from '../terminal.js'
import {attempt, loadLayer, readText, syntaxFor} from './files.js'
import {type Entry, filesOf, findEntries} from './pages.js'

interface Flags extends PageSyntax {
  out?: string
  force?: boolean
  exclude?: string[]
  trusted?: boolean
  carry?: boolean
  onConflict: OnConflict
}

export async function apply(base: string, overlays: string[], flags: Flags): Promise<void> {
  const {out, onConflict, force} = flags
  const entries = findEntries(base, overlays, out, flags.exclude)
  if (isFolder(base) && out === undefined)
    throw new UsageError('Expected `--out <folder>` for a folder of pages')
  const sources = {base, overlays, out: isFolder(base) ? out : undefined}
  const guard = new OutputGuard({force, inputs: [base, ...filesOf(entries)], sources})
  const outputOf = ({page, name, overlays}: Entry, out: string): {target: string} & WriteOptions => ({
    target: isFolder(base) ? path.join(out, name) : out,
    kind: 'page',
    from: [page, ...overlays]
  })
  if (out !== undefined)
    guard.plan(entries.filter(({isGone}) => !isGone).map((entry) => outputOf(entry, out)))
  const severity = onConflict === 'fail' ? 'error' : 'warning'

  const files = await eachInTurn(
    entries,
    ({name}) => name,
    (entry) => {
      const {page, overlays: paths, isGone} = entry
      return attempt(page, (file) => {
        if (isGone)
          return record(file, {
            ruleId: 'overlay-no-page',
            severity,
            reason: `Cannot find the page of \`${paths[0]}\``
          })
        const source = readText(page)
        const {text, conflicts, warnings} = applyToText(
          source.text,
          paths.map((overlay) => loadLayer(overlay, flags)),
          syntaxFor(page, flags),
          onConflict === 'local',
          'output',
          flags.carry
        )
        for (const problem of [
          ...conflicts.map((conflict) => conflictProblem(conflict, onConflict)),
          ...warnings
        ])
          record(file, problem)
        if (conflicts.length > 0 && onConflict === 'fail') return undefined
        if (out === undefined) return printDocument(source.encode(text))
        const {target, ...options} = outputOf(entry, out)
        return guard.write(target, source.encode(text), options)
      }).file
    }
  )
  report(files)
}
