import path from 'node:path'
import {record, warning} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {rebaseLayer} from '../../lib/overlay/index.js'
import {report} from '../report.js'
import {attempt, count, loadLayer, refuseOverwrite, saveOverlay, syntaxFor} from './files.js'
import {findEntries, isFolder} from './pages.js'
import {stepsOf} from './steps.js'

interface Flags extends PageSyntax {
  out?: string
}

export function rebase(base: string, overlay: string, flags: Flags): void {
  const {out = overlay} = flags
  const entries = findEntries(base, [overlay])
  if (!isFolder(base)) refuseOverwrite(out, [base])
  const targetOf = (file: string): string =>
    isFolder(base) ? path.join(out, path.relative(overlay, file)) : out

  report(
    entries.map(
      (entry) =>
        attempt(entry.page, (file) => {
          if (entry.isGone) {
            // Its page may have been renamed, and the overlay is whole until it is too.
            const [kept = ''] = entry.overlays
            const {stored, handwritten} = loadLayer(kept)
            saveOverlay(targetOf(kept), stored?.overlay ?? handwritten?.text ?? '')
            record(
              file,
              warning('overlay-no-page', `Cannot find the page of \`${kept}\`, which stays as it is`)
            )
            return
          }
          for (const {layer, text} of stepsOf(entry, flags)) {
            const {overlay: rebased, conflicts} = rebaseLayer(text, layer, syntaxFor(entry.page, flags))
            const changed = saveOverlay(targetOf(layer.name), rebased)
            const unresolved =
              conflicts.length > 0 ? `, ${count(conflicts.length, 'conflict')} left to resolve` : ''
            if (changed || unresolved)
              console.error(`${targetOf(layer.name)}: ${changed ? 'rebased' : 'unchanged'}${unresolved}`)
          }
        }).file
    )
  )
}
