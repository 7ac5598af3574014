import type {Link, Root, RootContent} from 'mdast'
import {copyNode} from '../imports/copy.js'
import {type Context, type Import, type Made, Refusal, type Selection} from '../imports/importer.js'
import {anchorsOf} from '../imports/meaning/anchors.js'
import {urlOf} from '../imports/meaning/urls.js'
import {fill} from '../imports/meaning/variables.js'
import {parseText} from '../imports/parse-file.js'
import {perObject} from '../imports/per-object.js'
import {placedAs} from '../imports/place.js'
import {type SnippetMarker, writeSnippetMarker} from '../markers/snippet.js'
import {error, reasonOf} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {nodesAt, readHeading} from '../regions/address.js'
import {descendants} from '../regions/descendants.js'
import {type Task, wait} from '../suite/task.js'
import {buildIndex, defineLazily} from './build-index.js'
import type {Catalog} from './catalog.js'
import {type Found, findSection} from './find-section.js'
import type {MarkerHandler, SnippetOptions} from './options.js'

const knownAnchors = perObject(anchorsOf)

export function* resolveMarker(
  marker: SnippetMarker,
  catalog: Catalog,
  context: Context,
  options: SnippetOptions
): Task<Import> {
  const label = marker.label.toLowerCase()
  const id = fill(marker.id, context.variables, context.charge)
  const custom = Object.entries(options.markers ?? {}).find(([name]) => name.toLowerCase() === label)
  if (custom) return yield* handle(custom[1], {...marker, id}, catalog, context, options)

  const found = yield* findSection(id, catalog, context)
  if (label === 'reference') return reference(marker, found, context)
  const {source, heading} = found
  const section = context.once(`snippet\0${source.path}\0${id}`, () => nodesAt(source.tree, heading))
  return {source, nodes: section.slice(options.heading === 'keep' ? 0 : 1), part: `#${id}`, shift: 'balance'}
}

function reference(marker: SnippetMarker, {source, heading}: Found, {top, aim}: Context): Made {
  const page = source.real === top.real ? '' : urlOf(source.path, top.path)
  const link: Link = {
    type: 'link',
    url: `${page}#${knownAnchors(source.tree).get(heading)}`,
    title: null,
    children: [placedAs({type: 'text', value: readHeading(heading).title}, marker)]
  }
  if (source === top) aim(link, heading)
  return {nodes: [placedAs({type: 'paragraph', children: [placedAs(link, marker)]}, marker)]}
}

/** What a handler gives is imported as if from the marker's file, so it may hold markers itself. */
function* handle(
  handler: MarkerHandler,
  marker: SnippetMarker,
  catalog: Catalog,
  context: Context,
  options: SnippetOptions
): Task<Selection> {
  const {page, holder} = context
  const {entries} = yield* catalog.scan()
  const index = () =>
    buildIndex([...catalog.own(), ...catalog.elsewhere(entries)], options.metaHandlers ?? undefined)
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
    throw new Refusal(error('snippet-handler', `Cannot handle ${quote(line)}: ${reasonOf(thrown)}`))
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
