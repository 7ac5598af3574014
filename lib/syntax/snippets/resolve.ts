import type {Link, Root, RootContent} from 'mdast'
import {copyNode} from '../../expand/copy.js'
import {
  type Import,
  type ImportContext,
  ImportError,
  type NewNodes,
  type Selection
} from '../../expand/importer.js'
import {urlOf} from '../../expand/meaning/urls.js'
import {parseText} from '../../expand/parse-file.js'
import {error} from '../../messages/problem.js'
import {quote, reasonOf} from '../../messages/wording.js'
import {nodesAt} from '../../tree/address.js'
import {headingAnchors, readHeading} from '../../tree/headings.js'
import {placedAs} from '../../tree/positions.js'
import {descendants} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import {type Task, wait} from '../../values/task.js'
import {buildIndex, defineLazily} from './build-index.js'
import {type FoundSection, findSection} from './find-section.js'
import type {MarkerHandler, SnippetOptions} from './options.js'
import type {PageIndex} from './page-index.js'
import {type SnippetMarker, writeSnippetMarker} from './snippet-grammar.js'

const knownAnchors = perObject(headingAnchors)

export function* resolveMarker(
  marker: SnippetMarker,
  pageIndex: PageIndex,
  context: ImportContext,
  options: SnippetOptions
): Task<Import> {
  const label = marker.label.toLowerCase()
  const id = context.variables.fill(marker.id, context.charge)
  const custom = Object.entries(options.markers ?? {}).find(([name]) => name.toLowerCase() === label)
  if (custom) return yield* handle(custom[1], {...marker, id}, pageIndex, context, options)

  const found = yield* findSection(id, pageIndex, context)
  if (label === 'reference') return reference(marker, found, context)
  const {source, heading} = found
  const section = context.once(`snippet\0${source.path}\0${id}`, () => nodesAt(source.tree, heading))
  return {source, nodes: section.slice(options.heading === 'keep' ? 0 : 1), part: `#${id}`, shift: 'balance'}
}

function reference(
  marker: SnippetMarker,
  {source, heading}: FoundSection,
  {top, linkToHeading}: ImportContext
): NewNodes {
  const page = source.real === top.real ? '' : urlOf(source.path, top.path)
  const link: Link = {
    type: 'link',
    url: `${page}#${knownAnchors(source.tree).get(heading)}`,
    title: null,
    children: [placedAs({type: 'text', value: readHeading(heading).title}, marker)]
  }
  if (source === top) linkToHeading(link, heading)
  return {nodes: [placedAs({type: 'paragraph', children: [placedAs(link, marker)]}, marker)]}
}

/** Calls a user's handler. Its result is imported as if from the marker's file, so it may hold markers itself. */
function* handle(
  handler: MarkerHandler,
  marker: SnippetMarker,
  pageIndex: PageIndex,
  context: ImportContext,
  options: SnippetOptions
): Task<Selection> {
  const {page, holder} = context
  const {entries} = yield* pageIndex.scan()
  const index = () =>
    buildIndex([...pageIndex.own(), ...pageIndex.elsewhere(entries)], options.metaHandlers ?? undefined)
  const argument = {file: page.file} as Parameters<MarkerHandler>[1]
  defineLazily(argument, 'index', () => context.once('snippet index', index))
  const line = writeSnippetMarker(marker)

  let tree: Root
  try {
    const result = (yield* wait(handler(marker.id, argument))) ?? []
    const children =
      typeof result === 'string'
        ? parseText(page, holder.path, `\n${result}`, false).tree.children
        : [result].flat()
    if (!children.every((node) => typeof node?.type === 'string'))
      throw new Error('It gave neither Markdown nor nodes')
    tree = copyNode({type: 'root', children: children.flatMap(blocksOf)})
  } catch (thrown) {
    throw new ImportError(error('snippet-handler', `Cannot handle ${quote(line)}: ${reasonOf(thrown)}`))
  }
  for (const node of descendants(tree.children)) delete node.position
  const mdx = page.mdx && !descendants(tree.children).some((node) => node.type === 'html')
  return {
    source: {path: holder.path, real: holder.real, text: '', tree, mdx},
    nodes: tree.children,
    part: ` ${line}`,
    keepsUrls: true
  }
}

function blocksOf(node: RootContent | Root): RootContent[] {
  return node.type === 'root' ? node.children : [node]
}
