// Fumadocs cuts its search records and its processed Markdown out of the file's text, by the offsets of the nodes.
// Imported and translated nodes have none, and the text still has the markers. So the finished tree is written as
// Markdown below the file's own text, and every node, the root too, gets the offsets that it has in that second text.
// The first text stays, because Fumadocs may have noted edits in it already.
import type {Nodes, Root, RootContent} from 'mdast'
import type {Options} from 'mdast-util-to-markdown'
import type {VFile} from 'vfile'
import {remarkTools} from '#remark-tools'
import {originOf} from '../../../lib/messages/origin.js'
import {isRegion} from '../../../lib/tree/nodes.js'
import {codeOf} from '../../../lib/tree/raw-code.js'
import {containers} from '../../../lib/tree/walk.js'

const top = {line: 1, column: 1}

export function appendProcessedText(
  tree: Root,
  file: VFile,
  writer: Options,
  parse: (text: string) => Root
): void {
  liftOwnIncludes(tree)
  const toMarkdown = remarkTools.toMarkdown()
  const text = toMarkdown(withoutRegions(tree) as Root, writer).replace(/^#+ .*/gm, (heading) =>
    // `[#id]` and `[!toc]` are Fumadocs's own syntax.
    heading.replace(/\\(?=\[(?:#|!?toc\]))/g, '')
  )
  const start = String(file).length + 1
  file.value = `${file}\n${text}`
  takeOffsets(tree, parse(text), start)
}

/** Fumadocs's own include leaves a root in the tree, and remembers other offsets for its nodes. Copies are free of those. */
function liftOwnIncludes(tree: Root): void {
  const lift = (node: Nodes): Nodes[] =>
    node.type === 'root' ? structuredClone(node.children).flatMap(lift) : [node]
  for (const parent of containers(tree)) parent.children = parent.children.flatMap(lift) as never
}

/** The children of a node, with each region replaced by its content. */
function contentOf(node: Nodes): RootContent[] {
  const children: RootContent[] =
    'children' in node ? node.children : node.type === 'rawBlock' ? [codeOf(node)] : []
  return children.flatMap((child) => (isRegion(child) ? contentOf(child) : [child]))
}

function withoutRegions(node: Nodes): Nodes {
  return 'children' in node ? ({...node, children: contentOf(node).map(withoutRegions)} as Nodes) : node
}

/** `model` is the same node as it was read from the second text. Lines stay those of the page, for messages. */
function takeOffsets(node: Nodes, model: Nodes, shift: number): void {
  const {start = top, end = top} = node.position ?? originOf(node)?.via[0]?.position ?? {}
  node.position = {
    start: {...start, offset: shift + (model.position?.start.offset ?? 0)},
    end: {...end, offset: shift + (model.position?.end.offset ?? 0)}
  }
  // The two lists can differ a little: texts side by side are read as one, and loose text gets a paragraph.
  const models = contentOf(model)
  let next = 0
  for (const child of contentOf(node)) {
    const distance = models.slice(next, next + 2).findIndex(({type}) => type === child.type)
    const found = models[next + distance]
    if (distance < 0 || !found) continue
    takeOffsets(child, found, shift)
    next += distance + 1
  }
}
