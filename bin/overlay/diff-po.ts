import {existsSync} from 'node:fs'
import type {VFile} from 'vfile'
import {record} from '../../lib/messages/problem.js'
import {createCatalog, type PageSyntax, readCatalog, writeCatalog} from '../../lib/overlay/index.js'
import {reviseFromCopy} from '../../lib/translate/revise.js'
import {statusOf} from '../../lib/translate/status/page-status.js'
import {summary} from '../../lib/translate/status/summary.js'
import type {OutputGuard} from '../output/guard.js'
import {lossByRevising} from '../output/losses.js'
import {printNote} from '../terminal.js'
import {readText, saveOverlay, syntaxFor} from './files.js'

/** `overlay diff` for a page whose overlay is a PO file. */
export function diffIntoPo(
  guard: OutputGuard,
  file: VFile,
  copy: string,
  out: string,
  flags: PageSyntax & {trusted?: boolean; current?: boolean}
): void {
  const [source, edited, syntax] = [
    readText(file.path).text,
    readText(copy).text,
    syntaxFor(file.path, flags)
  ]
  const old = existsSync(out) ? readCatalog(readText(out).text, out) : createCatalog()
  const catalog = reviseFromCopy(
    source,
    {text: edited, path: copy, isCurrent: flags.current},
    old,
    syntax,
    file.basename ?? ''
  )
  const layer = {name: out, po: {catalog, trusted: flags.trusted}}
  const loss = lossByRevising({name: out, po: {catalog: old}}, layer, edited)
  saveOverlay(guard, out, writeCatalog(catalog), {from: [file.path, out], loss})
  const status = statusOf(source, [layer], syntax)
  for (const problem of status.warnings) record(file, problem)
  printNote(`${out}: ${summary(status, ['current', 'stale', 'todo', 'omitted'])}`)
}
