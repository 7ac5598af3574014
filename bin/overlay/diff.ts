import {existsSync, statSync} from 'node:fs'
import path from 'node:path'
import type {VFile} from 'vfile'
import {error, record, warning} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {applyToText, diffPage, namesakeOf, readLayer} from '../../lib/overlay/index.js'
import {UsageError} from '../exit.js'
import {isFolder} from '../find-pages.js'
import {OutputGuard} from '../output/guard.js'
import {lossByRevising} from '../output/losses.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printDocument, printNote} from '../terminal.js'
import {diffIntoPo} from './diff-po.js'
import {attempt, count, isPo, loadLayer, readText, saveOverlay, serialize, syntaxFor} from './files.js'
import {below, checkInputs, isOfPage, overlaysIn} from './pages.js'
import {find, pagesIn} from './source-folder.js'

interface Flags extends PageSyntax {
  out?: string
  force?: boolean
  exclude?: string[]
  current?: boolean
}

export async function diff(base: string, edited: string, flags: Flags): Promise<void> {
  const {out, force} = flags
  const guard = new OutputGuard({force, inputs: [base, edited]})
  const isFolders = checkInputs(base, [edited])
  if (out !== undefined && existsSync(out) && isFolder(out) !== isFolders) {
    throw new UsageError(`Cannot use \`${out}\` as \`--out\`, expected a ${isFolders ? 'folder' : 'file'}`)
  }
  if (!isFolders) {
    if (out !== undefined) guard.plan([{target: out, kind: 'overlay', from: [base]}])
    if (/\.mdx?$/i.test(out ?? ''))
      throw new UsageError(`Cannot write JSON to \`${out}\`, expected a name such as \`page.overlay.json\``)
    report([attempt(base, (file) => recordCopy(guard, file, edited, out, flags)).file])
    return
  }
  if (out === undefined) throw new UsageError('Expected `--out <folder>` for a folder of pages')

  const names = pagesIn(edited, [base, out], flags.exclude)
  if (names.length === 0) throw new UsageError(`Cannot find any page in \`${edited}\``)
  guard.protect(names.flatMap((name) => [path.join(edited, name), below(base, name)]))
  const usesPo = find(out, '**/*.po').some((file) => isOfPage(path.join(out, file)))
  const files = await eachInTurn(names, String, (name) => {
    const [copy, page] = [path.join(edited, name), below(base, name)]
    const [po = '', json = '', byHand = ''] = overlaysIn(out, name)
    return attempt(existsSync(page) ? page : copy, (file) => {
      const rival = existsSync(byHand)
        ? `\`${byHand}\` would be applied on top of it`
        : namesakeOf(page) && 'another page has the same name'
      if (!existsSync(page))
        record(file, warning('overlay-no-page', `Cannot find \`${page}\`, so this copy gets no overlay`))
      else if (rival) record(file, error('overlay-clash', `Cannot write \`${json}\`: ${rival}`))
      else
        recordCopy(
          guard,
          file,
          copy,
          (usesPo || existsSync(po)) && !existsSync(json) ? po : json,
          flags,
          true
        )
    }).file
  })
  report(files)
}

function recordCopy(
  guard: OutputGuard,
  file: VFile,
  copy: string,
  out: string | undefined,
  flags: Flags,
  skipsEmpty = false
): void {
  if (out !== undefined && isPo(out)) {
    diffIntoPo(guard, file, copy, out, flags)
    return
  }
  const {text} = readText(file.path)
  // An empty file is what `mktemp` or `touch` leaves.
  const previous =
    out !== undefined && statSync(out, {throwIfNoEntry: false})?.size ? loadLayer(out) : undefined
  const edited = readText(copy).text
  const copyAge = flags.current ? 'current' : 'unknown'
  const {
    overlay,
    omitted,
    warnings: undone
  } = diffPage(text, edited, syntaxFor(file.path, flags), previous, copyAge)
  const layer = readLayer(overlay)
  const {conflicts, warnings} = applyToText(text, [layer], {}, false, true)
  for (const problem of [...undone, ...warnings]) record(file, problem)
  if (overlay.ops.some((op) => op.kind === 'setAttr' && op.nodeId === 'root')) {
    const reason =
      'Cannot tell the edits of this page apart, so the overlay replaces all of it; is a code fence or an HTML block left open?'
    record(file, warning('overlay-whole-page', reason))
  }

  const leftOut = `the copy leaves out ${count(omitted, 'block')}`
  if (out === undefined) {
    printDocument(serialize(overlay))
    if (omitted > 0) printNote(`${copy}: ${leftOut}`)
  } else if (overlay.ops.length > 0 || previous || !skipsEmpty) {
    saveOverlay(guard, out, overlay, {
      from: [file.path, out],
      loss: previous && lossByRevising(previous, layer, edited)
    })
    const unresolved = conflicts.length > 0 ? `, ${conflicts.length} of them unresolved` : ''
    printNote(`${out}: ${count(overlay.ops.length, 'edit')}${unresolved}${omitted > 0 ? `; ${leftOut}` : ''}`)
  }
}
