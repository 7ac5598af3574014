import type {Paragraph, Root, RootContent, Table} from 'mdast'
import type {Page} from '../suite/feature.js'
import {isRegion} from '../tree/nodes.js'
import {placedAs} from '../tree/positions.js'
import {codeOf} from '../tree/raw-code.js'
import {containers, descendants, isPreamble} from '../tree/walk.js'
import {toJsonText} from '../values/json.js'
import {copyNode, type Move, type Nesting} from './copy.js'
import type {Selection, Source} from './importer.js'
import {htmlToJsx} from './mdx/html-to-jsx.js'
import {rebaseSpecifiers, scriptsOf} from './mdx/javascript.js'
import {type Modules, neededStatements, removeEsm} from './mdx/modules.js'
import {fillVariables} from './meaning/fill-variables.js'
import {isDefinition, keyOf, type Labelled, neededDefinitions} from './meaning/labels.js'
import {mapUrls, rebaser} from './meaning/urls.js'
import {readAsRows} from './rows.js'

export interface Taken {
  /** The selection, and after it the definitions that it needs and the tables in `rows`. */
  tree: Root
  /** All nodes below `tree`. */
  nodes: RootContent[]
  /** The keys of the definitions that came from outside the selection. */
  borrowed: Set<string>
  /** Each paragraph of bare rows, and the same text read as a table. One of the two ends up on the page. */
  rows: Map<Paragraph, Table>
  /** The `import`s and `export`s that an MDX selection needs. */
  statements: Parameters<Modules['adopt']>[0]
}

/** The page that a selection is copied into, and how deep in it the copy will stand. */
export interface Destination {
  page: Page
  top: Source
  nesting: Nesting
}

/** Copies a selection with all that it needs from its file, and fits the copy to the page. */
export function take(selection: Selection, move: Move, {page, top, nesting}: Destination): Taken {
  const {source, variables} = selection
  const selected = selection.nodes.filter((node) => !isPreamble(node))
  const all = descendants(selected)
  const borrowed: Labelled[] = neededDefinitions(all, source.tree)
  const esm = source.mdx ? neededStatements([...all, ...descendants(borrowed)], source.tree) : []
  const children = [...selected, ...borrowed].map((node) => copyNode(node, move, nesting))
  const rows: Taken['rows'] = new Map()
  for (const [paragraph, copy] of selection.staysApart ? [] : move.rowParagraphs) {
    const table = readAsRows(page, source, paragraph)
    if (table) rows.set(copy, copyNode(table, move, nesting))
  }
  const tree: Root = {type: 'root', children: [...children, ...rows.values()]}
  const statements = esm.map((node) => copyNode(node, move))

  if (source.mdx) removeEsm(tree)
  if (source.foreign?.size) unwrapForeign(tree, source.foreign)
  if (variables?.values.size) fillVariables(tree, variables, move.budget)
  const rebase = selection.keepsUrls ? undefined : rebaser(source.path, top.path)
  if (rebase) for (const node of descendants(tree.children)) mapUrls(node, rebase)
  selection.edit?.(tree)
  if (top.mdx && !source.mdx) htmlToJsx(tree)

  const nodes = descendants(tree.children)
  if (source.mdx)
    for (const script of [...statements, ...nodes].flatMap(scriptsOf))
      rebaseSpecifiers(script, source.path, top.path)
  return {tree, nodes, borrowed: new Set(borrowed.map(keyOf)), rows, statements}
}

/** Gives the definitions by key. Of two with one key the first counts, and a borrowed one was the first in its file. */
export function definitionsIn({nodes, borrowed}: Taken): Map<string, Labelled> {
  const definitions = new Map<string, Labelled>()
  for (const node of nodes.filter(isDefinition)) {
    const key = keyOf(node)
    if (!definitions.has(key) || borrowed.has(key)) definitions.set(key, node)
  }
  return definitions
}

/** Replaces the regions that no attached plugin would render by their content. */
export function unwrapForeign(tree: Root, foreign: ReadonlySet<string>): void {
  const contentOf = (node: RootContent): RootContent | RootContent[] => {
    if (node.type === 'metaBlock') return foreign.has('meta') ? [] : node
    if (!isRegion(node) || !foreign.has(node.data?.marker?.syntax ?? node.type)) return node
    if (node.type === 'rawBlock') return placedAs(codeOf(node), node)
    if (node.data?.value === undefined) return node.children
    return placedAs(
      {type: 'code', lang: 'json', value: JSON.stringify(JSON.parse(toJsonText(node.data.value)), null, 2)},
      node
    )
  }
  for (const parent of [...containers(tree)].reverse())
    parent.children = parent.children.flatMap(contentOf) as never
}
