import type {Root, RootContent} from 'mdast'
import {parseExcerpt, type SourceLine, withoutIndent} from '../../expand/excerpt.js'
import type {ImportContext, Source} from '../../expand/importer.js'
import type {TextFile} from '../../files/loader.js'
import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {headingsIn} from '../../tree/headings.js'
import {isRegion} from '../../tree/nodes.js'
import {blocksIn, containers, isPreamble} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import {linesOf, pickLines, sharedIndent} from './lines.js'
import type {IncludeRequest} from './request.js'

/** The lines at an address, and the width of the indentation that the address itself has. */
export interface AddressedLines {
  lines: SourceLine[]
  indent: number
}

const factsOf = perObject(({tree}: Source) => ({
  headings: new Map(headingsIn(tree.children).map((node) => [node.position?.start.offset, node])),
  isOverlaid: blocksIn(tree).some((node) => !isRegion(node) && !node.position)
}))

/** Takes some lines of a Markdown file, or of the part of it that is `within`. They need not be whole blocks, so they are parsed anew. */
export function markdownLines(
  source: Source,
  {lines: ranges, address, dedent}: IncludeRequest,
  within: AddressedLines | undefined,
  name: string,
  context: ImportContext
): RootContent[] {
  const {headings, isOverlaid} = factsOf(source)
  const [head] = source.tree.children
  const matterEnd = head && isPreamble(head) ? (head.position?.end.line ?? 0) : 0
  const whose = within ? `${name}#${address}` : name
  const all = within?.lines ?? linesOf(source)
  const picked = (ranges === undefined ? all : pickLines(all, ranges, whose)).filter(
    ({start}) => (start?.line ?? 0) > matterEnd
  )
  if (picked.length === 0 && !within) {
    const reason = `Unexpected \`lines\` that hold only the front matter of ${quote(name)}, which is never imported, expected \`as=code\` to show it`
    context.report(warning('include-attribute', reason))
  }
  // Indentation can mean code in Markdown, so by default only that of the address is removed.
  const most = dedent === undefined ? (within?.indent ?? 0) : dedent ? Number.POSITIVE_INFINITY : 0
  const width = Math.min(sharedIndent(picked), most)
  const lines = picked.map((line) => withoutIndent(line, width))
  const {nodes, problems} = parseExcerpt(context.page, source, lines)

  // Links find a heading by its node in the file, so each whole heading is exchanged for that node.
  const tree: Root = {type: 'root', children: nodes}
  for (const parent of containers(tree)) {
    parent.children = parent.children.map((node: RootContent) => {
      const same = node.type === 'heading' ? headings.get(node.position?.start.offset) : undefined
      return same && same.position?.end.offset === node.position?.end.offset ? same : node
    }) as never
  }

  // The file's other problems were reported when it was opened, but a cut can part a marker from its partner.
  for (const problem of problems)
    if (problem.ruleId.startsWith('marker-')) context.report(inLines(problem, ranges, whose))
  if (isOverlaid) {
    const reason = `Unexpected \`lines\` for ${quote(name)}, whose overlay does not reach them, expected only an address or a selector`
    context.report(warning('include-attribute', reason))
  }
  return tree.children
}

/** Reads some lines of a code file as a Markdown file of their own. The code around them plays no part. */
export function markdownInCode(
  file: TextFile,
  lines: SourceLine[],
  {as, address, lines: ranges}: IncludeRequest,
  name: string,
  {page, report}: ImportContext
): Source {
  const tree: Root = {type: 'root', children: []}
  const empty = {path: file.path, real: file.real, text: file.text, tree, mdx: as === 'mdx' && page.mdx}
  const {nodes, problems} = parseExcerpt(page, empty, lines)
  for (const problem of problems)
    report(inLines(problem, ranges, address === undefined ? name : `${name}#${address}`))
  return {...empty, tree: {type: 'root', children: nodes}}
}

function inLines(problem: Problem, ranges: string | undefined, name: string): Problem {
  const where = ranges === undefined ? name : `lines ${ranges} of ${name}`
  return {...problem, reason: `In ${where}: ${problem.reason}`, other: undefined}
}
