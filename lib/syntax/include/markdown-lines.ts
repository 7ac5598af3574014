import type {Root, RootContent} from 'mdast'
import type {Point} from 'unist'
import type {ImportContext, Selection, Source} from '../../expand/importer.js'
import {definitionsOf} from '../../expand/meaning/labels.js'
import {parseText} from '../../expand/parse-file.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {headingsIn} from '../../tree/headings.js'
import {isRegion} from '../../tree/nodes.js'
import {blocksIn, containers, descendants, isPreamble} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import {linesOf, pickLines} from './lines.js'

const factsOf = perObject(({text, tree}: Source) => ({
  starts: [0, ...[...text.matchAll(/\r\n?|\n/g)].map(({0: end, index}) => index + end.length)],
  headings: new Map(headingsIn(tree.children).map((node) => [node.position?.start.offset, node])),
  isOverlaid: blocksIn(tree).some((node) => !isRegion(node) && !node.position)
}))

/** Lines need not be whole blocks, so they are parsed anew, with the positions that they have in their file. */
export function markdownLines(
  source: Source,
  ranges: string,
  name: string,
  context: ImportContext
): Selection['nodes'] {
  const lines = linesOf(source)
  const {starts, headings, isOverlaid} = factsOf(source)
  const [head] = source.tree.children
  const matterEnd = head && isPreamble(head) ? (head.position?.end.line ?? 0) : 0
  const picked = pickLines(ranges, lines.length, name).filter((index) => index >= matterEnd)
  if (picked.length === 0) {
    const reason = `Unexpected \`lines\` that hold only the front matter of ${quote(name)}, which is never imported, expected \`as=code\` to show it`
    context.report(warning('include-attribute', reason))
  }
  // A reference is parsed only if its label is defined. The rule ends the last stand-in, and no line 1 is front matter.
  const labels = [...definitionsOf(source.tree).keys()].map((key) => `[${key}]: x\n\n`)
  const prefix = `${labels.join('')}***\n\n`
  const skipped = prefix.split('\n').length - 1
  const text = prefix + picked.map((index) => `${lines[index]}\n`).join('')
  const parsed = parseText(context.page, source.path, text, source.mdx)
  const nodes = parsed.tree.children.filter((node) => (node.position?.end.line ?? 0) > skipped)
  const [first] = nodes
  if (first?.type === 'part')
    first.children = first.children.filter((node) => (node.position?.end.line ?? 0) > skipped)

  const inFile = ({line, column}: Point): Point => {
    const index = picked[Math.min(Math.max(line - skipped, 1), picked.length) - 1] ?? 0
    return {line: index + 1, column, offset: (starts[index] ?? 0) + column - 1}
  }
  for (const node of descendants(nodes))
    if (node.position) node.position = {start: inFile(node.position.start), end: inFile(node.position.end)}

  // Links find a heading by its node in the file.
  const tree: Root = {type: 'root', children: nodes}
  for (const parent of containers(tree)) {
    parent.children = parent.children.map((node: RootContent) => {
      const same = node.type === 'heading' ? headings.get(node.position?.start.offset) : undefined
      return same && same.position?.end.offset === node.position?.end.offset ? same : node
    }) as never
  }

  const cutting = (problem: Problem): Problem => ({
    ...problem,
    reason: `In lines ${ranges} of ${name}: ${problem.reason}`,
    other: undefined
  })
  for (const problem of parsed.problems)
    if (problem.ruleId.startsWith('marker-')) context.report(cutting(problem))
  if (isOverlaid) {
    const reason = `Unexpected \`lines\` for ${quote(name)}, whose overlay does not reach them, expected an address or a selector`
    context.report(warning('include-attribute', reason))
  }
  return tree.children
}
