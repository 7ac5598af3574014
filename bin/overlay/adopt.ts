import {existsSync} from 'node:fs'
import type {VFile} from 'vfile'
import {record, warning} from '../../lib/messages/problem.js'
import {reasonOf} from '../../lib/messages/wording.js'
import {summary, totalOf} from '../../lib/translate/status/summary.js'
import {UsageError} from '../exit.js'
import {OutputGuard} from '../output/guard.js'
import {identityOf} from '../output/identity.js'
import {eachInTurn} from '../progress.js'
import {report} from '../report.js'
import {printLine} from '../terminal.js'
import {type AdoptFlags, adoptedStates, adoptOne} from './adopt-page.js'
import {attempt, count} from './files.js'
import {openHistory, openRepository, type Repository} from './git.js'
import {forLocale, hasLocale, readLanguages, requireLocale} from './locales.js'
import {originFinder} from './origins.js'
import {requireFolder} from './pages.js'
import {copyLocales, pagesIn, sourcePagesIn, stemOf} from './source-folder.js'
import {withoutNamesakes} from './sync.js'
import {DiskWorkspace} from './workspace.js'

export async function adopt(base: string, copies: string, flags: AdoptFlags): Promise<void> {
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
    [copies, ...layouts.flatMap((layout) => [layout.folder, layout.copies])],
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
  flags: AdoptFlags,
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
    `${folder}: ${count(done.length, 'page')}, ${summary(totalOf(done.map(({counts}) => counts)), adoptedStates)}`
  )
}
