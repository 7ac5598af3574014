import type {VFile} from 'vfile'
import {error, record, warning} from '../../lib/messages/problem.js'
import {
  type Catalog,
  createCatalog,
  isFilled,
  type PageSyntax,
  parseShared,
  readCatalog,
  updateCatalog,
  writeCatalog
} from '../../lib/overlay/index.js'
import {adoptPage} from '../../lib/translate/adopt/adopt-page.js'
import {statusOf} from '../../lib/translate/status/page-status.js'
import {type Counts, summary} from '../../lib/translate/status/summary.js'
import {parseCopy} from '../../lib/translate/sync/copies.js'
import {withSettings} from '../../lib/translate/sync/sync-page.js'
import type {FileChange} from '../../lib/translate/sync/workspace.js'
import type {OutputGuard} from '../output/guard.js'
import {count} from './files.js'
import type {OriginFinder} from './origins.js'
import {firstLine} from './show-conflict.js'
import type {DiskWorkspace} from './workspace.js'

export interface AdoptFlags extends PageSyntax {
  out: string
  lang?: string[]
  at?: string
  prose?: string
  exclude?: string[]
  carry: boolean
  trusted?: boolean
  force?: boolean
}

export const adoptedStates = ['current', 'stale', 'todo', 'omitted'] as const

/** Writes the PO file of one page, and the record of its copy if it has one. */
export function adoptOne(
  workspace: DiskWorkspace,
  guard: OutputGuard,
  file: VFile,
  {
    name,
    copy,
    originOf
  }: {name: string; copy: string | undefined; originOf: ReturnType<OriginFinder> | undefined},
  flags: AdoptFlags
): {counts: Counts; lines: string[]} | undefined {
  const {read, pathOf} = workspace
  const [target, stored] = [pathOf('po', name), read('po', name)]
  const refuse = (reason: string): undefined =>
    void record(file, error('overlay-clash', `Cannot write \`${target}\`: ${reason}`))
  if (read('json', name) !== undefined)
    return copy === undefined
      ? undefined
      : refuse(`the page has \`${pathOf('json', name)}\`, which \`sync --to po\` converts`)
  const old = withSettings(
    stored === undefined ? createCatalog() : readCatalog(stored, target),
    workspace.language,
    flags.prose
  )
  const page = parseShared(read('source', name) ?? '', workspace.syntaxOf(name))
  const files: FileChange[] = []
  let catalog: Catalog = updateCatalog(page, old, {name}).catalog
  let carried = 0
  if (copy !== undefined && originOf) {
    const edited = parseCopy(read('copy', copy) ?? '', pathOf('copy', copy), page)
    const adopted = adoptPage(
      page,
      edited,
      originOf(page, edited),
      {...old, entries: []},
      {name, carry: flags.carry}
    )
    const texts = new Set(adopted.catalog.entries.map(({text}) => text))
    const dropped = old.entries.filter((entry) => isFilled(entry) && !texts.has(entry.text)).length
    if (dropped > 0 && !flags.force)
      return refuse(
        `it has ${count(dropped, 'translation')} that the copy lacks; use \`sync --copies\`, or add \`--force\``
      )
    ;({catalog} = adopted)
    carried = adopted.changes.carried
    files.push({place: 'record', name: copy, text: adopted.record})
  }
  if (stored !== undefined || catalog.entries.length > 0)
    files.unshift({place: 'po', name, text: writeCatalog(catalog)})
  workspace.write(
    guard,
    name,
    files.filter((change) => workspace.differs(change))
  )

  const layer = {name: target, po: {catalog, trusted: flags.trusted}}
  const {warnings, omittedBlocks, ...status} = statusOf(page.source, [layer], page.syntax)
  for (const problem of warnings)
    if (/^overlay-(?:untrusted|broken-entry)$/.test(problem.ruleId)) record(file, problem)
  if (catalog.entries.some(({context, obsolete}) => context === 'whole page' && !obsolete))
    record(
      file,
      warning(
        'overlay-whole-page',
        'Cannot tell the blocks of this copy apart, so one entry holds all of it; is a code fence or an HTML block left open?'
      )
    )
  const heading = `${target}: ${summary(status, adoptedStates)}${carried > 0 ? `, ${carried} carried` : ''}`
  const omitted = omittedBlocks.map(({line, markdown}) => `  ${line} left out: ${firstLine(markdown)}`)
  return {counts: status, lines: copy === undefined ? [] : [heading, ...omitted]}
}
