import {existsSync} from 'node:fs'
import type {VFile} from 'vfile'
import {error, reasonOf, record, warning} from '../../lib/messages/problem.js'
import {
  type BlockPage,
  type Catalog,
  createCatalog,
  isFilled,
  type PageSyntax,
  parsePage,
  parseShared,
  readCatalog,
  updateCatalog,
  writeCatalog
} from '../../lib/overlay/index.js'
import {adoptPage} from '../../lib/translate/adopt/adopt-page.js'
import {findOrigin, type Origin} from '../../lib/translate/adopt/origin.js'
import {statusOf} from '../../lib/translate/status/page-status.js'
import {type Counts, summary, totalOf} from '../../lib/translate/status/summary.js'
import {parseCopy} from '../../lib/translate/sync/copies.js'
import {withSettings} from '../../lib/translate/sync/sync-page.js'
import type {FileChange} from '../../lib/translate/sync/workspace.js'
import {UsageError} from '../exit.js'
import {OutputGuard} from '../output/guard.js'
import {identityOf} from '../output/identity.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printLine} from '../terminal.js'
import {attempt, count} from './files.js'
import {openHistory, openRepository, type Repository} from './git.js'
import {forLocale, hasLocale, readLanguages, requireLocale} from './locales.js'
import {requireFolder} from './pages.js'
import {firstLine} from './show-conflict.js'
import {copyLocales, pagesIn, sourcePagesIn, stemOf} from './source-folder.js'
import {withoutNamesakes} from './sync.js'
import {DiskWorkspace} from './workspace.js'

interface Flags extends PageSyntax {
  out: string
  lang?: string[]
  at?: string
  prose?: string
  exclude?: string[]
  carry: boolean
  trusted?: boolean
  force?: boolean
}

/** Gives the source that a copy was written for. It is called once for each pair, in their order. */
type OriginFinder = () => (page: BlockPage, copy: BlockPage) => Origin

export async function adopt(base: string, copies: string, flags: Flags): Promise<void> {
  requireFolder(base)
  const given = readLanguages(flags.lang)
  if (given.length === 0 && !hasLocale(copies))
    throw new UsageError('Expected `--lang <code>`, or `[locale]` in the folder of copies')
  const locales = given.length > 0 ? given : copyLocales(copies, base)
  requireLocale(locales, {'the folder of copies': copies, '`--out`': flags.out})
  const layouts = locales.map((language) => ({
    language,
    copies: forLocale(copies, language),
    folder: forLocale(flags.out, language)
  }))
  for (const layout of layouts) {
    requireFolder(layout.copies)
    if (existsSync(layout.folder)) requireFolder(layout.folder)
    if (identityOf(layout.copies) === identityOf(base))
      throw new UsageError('Cannot use the source folder as its own copies')
  }
  const all = sourcePagesIn(
    base,
    layouts.flatMap((layout) => [layout.folder, layout.copies]),
    flags.exclude
  )
  const reports: VFile[] = []
  const pages = withoutNamesakes(base, all, reports)
  for (const layout of layouts)
    await adoptLanguage(new DiskWorkspace({...layout, base, pages, flags}), {...layout, base}, flags, reports)
  report(reports)
}

async function adoptLanguage(
  workspace: DiskWorkspace,
  {base, copies, folder}: {base: string; copies: string; folder: string},
  flags: Flags,
  reports: VFile[]
): Promise<void> {
  const {pathOf, pages} = workspace
  const names = pagesIn(copies, [base, folder], flags.exclude)
  if (names.length === 0) throw new UsageError(`Cannot find any page in \`${copies}\``)
  const tell = (file: string, reason: string, ruleId: string): void =>
    void reports.push(attempt(file, (own) => record(own, warning(ruleId, reason))).file)
  let repository: Repository | undefined
  try {
    repository = flags.at === undefined ? openHistory(base, copies) : openRepository(base)
  } catch (thrown) {
    if (flags.at !== undefined) throw new UsageError(`Cannot use \`--at\`: ${reasonOf(thrown)}`)
    tell(
      copies,
      `Cannot read the git history, so every translation is taken as current. ${reasonOf(thrown)}`,
      'overlay-no-history'
    )
  }

  const byStem = new Map(pages.map((name) => [stemOf(name), name]))
  const copyOf = new Map(
    names.flatMap((name) => (byStem.has(stemOf(name)) ? [[byStem.get(stemOf(name)) as string, name]] : []))
  )
  const byGitName = new Map(
    names.length > copyOf.size ? pages.map((name) => [repository?.nameOf(pathOf('source', name)), name]) : []
  )
  for (const name of names.filter((other) => !byStem.has(stemOf(other)))) {
    const page =
      repository && byGitName.get(repository.history().laterNameOf(repository.nameOf(pathOf('source', name))))
    if (page && !copyOf.has(page)) copyOf.set(page, name)
    else
      tell(
        pathOf('copy', name),
        `Cannot find \`${pathOf('source', name)}\`, so this copy is not adopted`,
        'overlay-no-page'
      )
  }

  const pairs = pages.flatMap((name) => {
    const copy = copyOf.get(name)
    return copy === undefined ? [] : {source: pathOf('source', name), copy: pathOf('copy', copy)}
  })
  const undated: string[] = []
  const nextOrigin = originFinder(repository, pairs, flags.at, undated)
  const guard = new OutputGuard({
    force: flags.force,
    inputs: [...pages.map((name) => pathOf('source', name)), ...pairs.map(({copy}) => copy)]
  })
  const results = await eachInTurn(pages, String, (name) => {
    const copy = copyOf.get(name)
    const originOf = copy === undefined ? undefined : nextOrigin()
    return attempt(pathOf('source', name), (file) =>
      adoptOne(workspace, guard, file, {name, copy, originOf}, flags)
    )
  })
  if (undated.length > 0) {
    const where = flags.at === undefined ? 'a commit' : `the source at \`${flags.at}\``
    tell(
      copies,
      `Cannot find ${where} for ${count(undated.length, 'copy', 'copies')}, such as \`${undated[0]}\`, so they are taken as current`,
      'overlay-no-history'
    )
  }
  reports.push(...results.map(({file}) => file))
  const done = results.flatMap(({result}) => result ?? [])
  for (const line of done.flatMap(({lines}) => lines)) printLine(line)
  printLine(
    `${folder}: ${count(done.length, 'page')}, ${summary(totalOf(done.map(({counts}) => counts)), shown)}`
  )
}

const shown = ['current', 'stale', 'todo', 'omitted'] as const

function originFinder(
  repository: Repository | undefined,
  files: {source: string; copy: string}[],
  at: string | undefined,
  undated: string[]
): OriginFinder {
  const current = (page: BlockPage): Origin => ({page, translations: new Map()})
  if (!repository) return () => current
  const {git, nameOf, history} = repository
  const pairs = files.map(({source, copy}) => ({source: nameOf(source), copy: nameOf(copy)}))
  let index = -1
  if (at === undefined) {
    const all = history().revisionsOf(pairs)
    return () => {
      const revisions = all.next().value ?? []
      if (++index in files && revisions.length === 0) undated.push(files[index]?.copy ?? '')
      return (page, copy) => findOrigin(page, copy, revisions)
    }
  }
  let commit: string
  try {
    commit = String(git(['rev-parse', '--verify', '--end-of-options', `${at}^{commit}`])).trim()
  } catch {
    throw new UsageError(`Cannot find the revision \`${at}\``)
  }
  const texts = history().textsAt(
    commit,
    pairs.map(({source}) => source)
  )
  return () => {
    const text = texts[++index]
    if (text === undefined) undated.push(files[index]?.copy ?? '')
    return (page) => current(text === undefined ? page : parsePage(text, page.syntax))
  }
}

function adoptOne(
  workspace: DiskWorkspace,
  guard: OutputGuard,
  file: VFile,
  {
    name,
    copy,
    originOf
  }: {name: string; copy: string | undefined; originOf: ReturnType<OriginFinder> | undefined},
  flags: Flags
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
  const heading = `${target}: ${summary(status, shown)}${carried > 0 ? `, ${carried} carried` : ''}`
  const omitted = omittedBlocks.map(({line, markdown}) => `  ${line} left out: ${firstLine(markdown)}`)
  return {counts: status, lines: copy === undefined ? [] : [heading, ...omitted]}
}
