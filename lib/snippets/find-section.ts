import type {Heading} from 'mdast'
import {resolve} from 'pathe'
import {findAt} from '../imports/find-file.js'
import {type Context, Refusal, type Source} from '../imports/importer.js'
import {error, warning} from '../messages/problem.js'
import {alternatives, quote, suggest} from '../messages/wording.js'
import type {Task} from '../suite/task.js'
import type {Catalog} from './catalog.js'
import {type Entry, headingsByUuid} from './sections.js'
import type {Scan} from './site.js'

export interface Found {
  source: Source
  heading: Heading
}

/** In the marker's own file, else in the page, else in the first of `files` that has it. */
export function* findSection(id: string, catalog: Catalog, context: Context): Task<Found> {
  const uuid = id.normalize()
  const found =
    inSource(context.holder, uuid) ??
    inSource(context.top, uuid) ??
    (yield* inSite(yield* catalog.scan(), uuid, catalog, context)) ??
    (yield* inSite(yield* catalog.rescan(), uuid, catalog, context))
  if (found) return found

  const {paths, byUuid, faults} = yield* catalog.scan()
  // Any of them may get the id.
  for (const path of paths) context.page.depend(path)
  const known = new Set([context.holder, context.top].flatMap(({tree}) => [...headingsByUuid(tree).keys()]))
  const where = catalog.hasFiles
    ? `this file or the ${paths.length} that \`files\` matches`
    : 'this file (`files` is not set)'
  const causes = faults.slice(0, 3).map((fault) => `. ${fault}`)
  const reason = `Cannot find a section with the uuid ${quote(id)} in ${where}${suggest(uuid, [...new Set([...known, ...byUuid.keys()])])}`
  throw new Refusal(error('unknown-snippet', (reason + causes.join('')).replace('?. ', '? ')))
}

function inSource(source: Source, uuid: string): Found | undefined {
  // YAML reads `uuid: 007` as the number 7.
  const heading = headingsByUuid(source.tree).get(uuid) ?? headingsByUuid(source.tree).get(asNumber(uuid))
  return heading && {source, heading}
}

function* inSite({byUuid}: Scan, uuid: string, catalog: Catalog, context: Context): Task<Found | undefined> {
  const {loader, scope} = catalog.reader
  const entries = catalog.elsewhere(byUuid.get(uuid) ?? byUuid.get(asNumber(uuid)))
  const [first] = entries
  const file = first && (yield* findAt(resolve(scope.root, first.section.file), {context, loader, scope}))
  const found = file && inSource(yield* context.open(file), uuid)
  if (found && entries.length > 1) {
    const reason = `Unexpected uuid ${quote(uuid)} that may mean ${alternatives(entries.map(placeOf))}, expected each uuid once; the first is used`
    context.report(warning('repeated-uuid', reason))
  }
  return found
}

export function placeOf({section}: Entry): string {
  return `${section.file}:${section.line ?? 1}`
}

function asNumber(id: string): string {
  return /^\d+(?:\.\d+)?(?:e\d+)?$/.test(id) ? String(Number(id)) : id
}
