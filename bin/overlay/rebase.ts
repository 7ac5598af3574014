import path from 'node:path'
import {record, warning} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {rebaseLayer} from '../../lib/overlay/index.js'
import {isFolder} from '../find-pages.js'
import {OutputGuard} from '../output/guard.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printNote} from '../terminal.js'
import {attempt, count, loadLayer, readText, saveOverlay, syntaxFor} from './files.js'
import {findEntries} from './pages.js'
import {stepsOf} from './steps.js'

interface Flags extends PageSyntax {
  out?: string
  force?: boolean
  exclude?: string[]
}

export async function rebase(base: string, overlay: string, flags: Flags): Promise<void> {
  const {out = overlay, force} = flags
  const entries = findEntries(base, [overlay], undefined, flags.exclude)
  const guard = new OutputGuard({force, inputs: entries.map(({page}) => page)})
  if (!isFolder(base)) guard.plan([{target: out, kind: 'overlay', from: [overlay]}])
  const targetOf = (file: string): string =>
    isFolder(base) ? path.join(out, path.relative(overlay, file)) : out

  report(
    await eachInTurn(
      entries,
      ({name}) => name,
      (entry) =>
        attempt(entry.page, (file) => {
          if (entry.isGone) {
            // Its page may have been renamed, and the overlay is whole until it is too.
            const [kept = ''] = entry.overlays
            const {stored} = loadLayer(kept)
            saveOverlay(guard, targetOf(kept), stored?.overlay ?? readText(kept).text, {from: [kept]})
            record(
              file,
              warning('overlay-no-page', `Cannot find the page of \`${kept}\`, which stays as it is`)
            )
            return
          }
          for (const {layer, text} of stepsOf(entry, flags)) {
            const {overlay: rebased, conflicts} = rebaseLayer(text, layer, syntaxFor(entry.page, flags))
            const changed = saveOverlay(guard, targetOf(layer.name), rebased, {from: [layer.name]})
            const unresolved =
              conflicts.length > 0 ? `, ${count(conflicts.length, 'conflict')} left to resolve` : ''
            if (changed || unresolved)
              printNote(`${targetOf(layer.name)}: ${changed ? 'rebased' : 'unchanged'}${unresolved}`)
          }
        }).file
    )
  )
}
