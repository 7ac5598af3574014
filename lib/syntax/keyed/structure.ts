import {dirname} from 'pathe'
import type {Loader} from '../../files/loader.js'
import {scopeOf} from '../../files/options.js'
import {originOf, positionOf} from '../../messages/origin.js'
import type {Page} from '../../suite/feature.js'
import {addImplicitSection} from '../../tree/implicit-section.js'
import type {Section} from '../../tree/nodes.js'
import {containers, isPreamble, regionsIn} from '../../tree/walk.js'
import {type Attributes, toId} from '../../values/attributes.js'
import type {Task} from '../../values/task.js'
import {isKeyed, noMarker} from './grammar.js'
import {collect, type KeyLine, keysWithFiles, placeOfKey, readKeyLines} from './keys.js'
import {loadValues} from './load-values.js'

declare module '../../tree/nodes.js' {
  interface RegionData {
    /** The attributes of a keyed block that came from files, which are written back as their paths. */
    loaded?: Attributes | undefined
  }
}

/** Completes the keyed blocks of a page, the imported ones too. */
export function* completeBlocks(page: Page, loader: Loader, root: string | null | undefined): Task {
  const {tree} = page
  const sections = regionsIn(tree).filter((region) => region.type === 'section')
  const keyed = sections.filter(isKeyed)
  for (const section of keyed.filter(page.isNew)) yield* loadFiles(section, page, loader, root)
  if (!page.isFirstPass) return

  const first = tree.children.find((node) => !isPreamble(node))
  if (first?.type === 'section') copyUp(first, page)
  else if (keyed.length > 0 || sections.length === 0) addImplicitSection(tree, {}, noMarker)

  const blank = new Set<unknown>(keyed.filter(isBlank))
  if (blank.size === 0) return
  for (const parent of containers(tree))
    parent.children = parent.children.filter((node) => !blank.has(node)) as never
}

function keysOf(section: Section): KeyLine[] {
  return readKeyLines(section.data?.marker?.open ?? '', positionOf(section)?.start)
}

function isBlank(section: Section): boolean {
  return (
    section.children.length === 0 &&
    Object.keys(section.attributes).length === 0 &&
    keysOf(section).length === 0
  )
}

function* loadFiles(section: Section, page: Page, loader: Loader, root: string | null | undefined): Task {
  const lines = keysOf(section)
  const keys = keysWithFiles(lines)
  if (keys.size === 0) return
  const scope = scopeOf(page, root)
  const folders = [dirname(originOf(section)?.file ?? scope.path), scope.root]
  const read = yield* loadValues(
    lines.filter(({key}) => keys.has(key)),
    {loader, scope, folders}
  )
  for (const {problem, file} of read) if (problem && file !== undefined) page.report(problem, section)
  const loaded = collect(read)
  section.attributes = {...section.attributes, ...loaded}
  section.data = {...section.data, loaded: structuredClone(loaded)}
  const id = toId(loaded.id)
  if (id !== undefined) section.id = id
}

/** The keys at the very top are the page's too, unless it has front matter. */
function copyUp(first: Section, page: Page): void {
  const {matter} = page
  const isAtTop = isKeyed(first) && !first.data?.marker?.open.startsWith('---') && !originOf(first)
  if (!isAtTop || matter.broken || Object.keys(matter.value ?? {}).length > 0) return
  matter.value = structuredClone(first.attributes)
  matter.locate = (path) => placeOfKey(keysOf(first), path)
}
