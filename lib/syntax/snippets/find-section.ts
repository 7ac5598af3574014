import type {Heading} from 'mdast'
import {resolve} from 'pathe'
import {findAt} from '../../expand/find-file.js'
import {type ImportContext, ImportError, type Source} from '../../expand/importer.js'
import {error, warning} from '../../messages/problem.js'
import {alternatives, quote, suggest} from '../../messages/wording.js'
import {findByUuid} from '../../tree/headings.js'
import type {Task} from '../../values/task.js'
import type {PageIndex} from './page-index.js'
import {headingsByUuid, type IndexEntry} from './sections.js'
import type {Scan} from './site.js'

export interface FoundSection {
  source: Source
  heading: Heading
}

/** Looks for a uuid in the marker's own file, then in the page, and then in the first of `files` that has it. */
export function* findSection(id: string, pageIndex: PageIndex, context: ImportContext): Task<FoundSection> {
  const uuid = id.normalize()
  const found =
    inSource(context.holder, uuid) ??
    inSource(context.top, uuid) ??
    (yield* inSite(yield* pageIndex.scan(), uuid, pageIndex, context)) ??
    (yield* inSite(yield* pageIndex.rescan(), uuid, pageIndex, context))
  if (found) return found

  const {paths, folders, byUuid, faults} = yield* pageIndex.scan()
  // Any of these files, or a new one, may be given the id later.
  for (const path of [...paths, ...folders]) context.page.depend(path)
  const known = new Set([context.holder, context.top].flatMap(({tree}) => [...headingsByUuid(tree).keys()]))
  const where = pageIndex.hasFiles
    ? `this file or the ${paths.length} that \`files\` matches`
    : 'this file (`files` is not set)'
  const causes = faults.slice(0, 3).map((fault) => `. ${fault}`)
  const reason = `Cannot find a section with the uuid ${quote(id)} in ${where}${suggest(uuid, [...new Set([...known, ...byUuid.keys()])])}`
  throw new ImportError(error('unknown-snippet', (reason + causes.join('')).replace('?. ', '? ')))
}

function inSource(source: Source, uuid: string): FoundSection | undefined {
  const heading = findByUuid(headingsByUuid(source.tree), uuid)
  return heading && {source, heading}
}

function* inSite(
  {byUuid}: Scan,
  uuid: string,
  pageIndex: PageIndex,
  context: ImportContext
): Task<FoundSection | undefined> {
  const {loader, scope} = pageIndex.reader
  const entries = pageIndex.elsewhere(findByUuid(byUuid, uuid))
  const [first] = entries
  const file = first && (yield* findAt(resolve(scope.root, first.section.file), {context, loader, scope}))
  const found = file && inSource(yield* context.open(file), uuid)
  if (found && entries.length > 1) {
    const reason = `Unexpected uuid ${quote(uuid)} that may mean ${alternatives(entries.map(placeOf))}, expected each uuid once; the first is used`
    context.report(warning('repeated-uuid', reason))
  }
  return found
}

export function placeOf({section}: IndexEntry): string {
  return `${section.file}:${section.line ?? 1}`
}
