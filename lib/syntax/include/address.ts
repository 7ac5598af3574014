import type {Root, RootContent} from 'mdast'
import {type ImportContext, ImportError, type Source} from '../../expand/importer.js'
import {error, type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {percentDecoded} from '../../text/percent.js'
import {pairRegionComments, readRegionComment} from '../../text/region-comments.js'
import {type Addressable, addresses, describeAddresses, findAddress, nodesAt} from '../../tree/address.js'
import {commentRegionsIn, nodesInCommentRegion} from '../../tree/comment-regions.js'
import {readHeading} from '../../tree/headings.js'
import {span} from '../../tree/positions.js'
import {codeOf} from '../../tree/raw-code.js'
import {blocksIn} from '../../tree/walk.js'
import {perObject} from '../../values/per-object.js'
import {linesInRegion, linesOf, pickLines, sharedIndent, unclosedRegion} from './lines.js'
import {type AddressedLines, markdownLines} from './markdown-lines.js'
import {badInclude, type IncludeRequest} from './request.js'

export const addressesOf = perObject<Root, ReturnType<typeof addresses>>(addresses)

const mayHaveComments = perObject(({text}: Source) =>
  /(?:<!--|\/\*)\s*(?:#\s*|pragma\s+)?(?:region|ANCHOR)/i.test(text)
)

/** Finds the region comments that have a line to themselves. This serves `lines`, and hosts that leave comments out of the tree. */
const lineRegionsOf = perObject((source: Source) => {
  const comments = linesOf(source).map(({text}) =>
    /^\s*(?:<!--|\{\/\*)/.test(text) ? readRegionComment(text) : undefined
  )
  for (const node of blocksIn(source.treeAsWritten ?? source.tree)) {
    const isExample =
      node.type === 'html'
        ? /^\s*<(?:pre|script|style|textarea)\b/i.test(node.value)
        : /^(?:code|rawBlock|yaml)$/.test(node.type)
    if (isExample && node.position)
      comments.fill(undefined, node.position.start.line - 1, node.position.end.line)
  }
  return pairRegionComments(comments)
})

/** Gives the nodes at an address in a Markdown file, or some of its `lines`. `name` is the file's, for messages. */
export function nodesAtAddress(
  source: Source,
  request: IncludeRequest & {address: string},
  name: string,
  context: ImportContext
): RootContent[] {
  const {address, lines} = request
  const tree = (lines !== undefined && source.treeAsWritten) || source.tree
  const target = findAddress(addressesOf(tree), address)
  const comment = mayHaveComments(source) ? commentNamed(source, address) : undefined
  if (target) {
    if (comment !== undefined) context.report(hiddenComment(target, address, name))
    if (lines === undefined) return nodesAt(tree, target)
    if (target.type !== 'rawBlock')
      return markdownLines(source, request, linesAt(source, tree, target, name), name, context)
    const picked = pickLines(linesOf({text: target.value}), lines, `${name}#${address}`)
    return [{...codeOf(target), value: picked.map(({text}) => text).join('\n')}]
  }
  if (comment === undefined) throw unknownAddress(source, address, name)

  const inTree = commentRegionsIn(source.tree)
  const inLines = lineRegionsOf(source)
  const opened = inLines.unclosed.get(comment)
  if (inTree.unclosed.has(comment) || (opened !== undefined && !inTree.spans.has(comment)))
    throw unclosedRegion(comment, opened === undefined ? undefined : opened + 1, name)
  if (lines === undefined && inTree.spans.has(comment)) return nodesInCommentRegion(source.tree, comment)
  const start = inLines.spans.get(comment)?.[0]?.[0]
  if (start === undefined) throw noLines(`${name}#${address}`)
  const indent = sharedIndent(linesOf(source).slice(start, start + 1))
  return markdownLines(
    source,
    request,
    {lines: linesInRegion(source, inLines, comment), indent},
    name,
    context
  )
}

/** Gives the name of the region comment that an address stands for, if there is one. */
function commentNamed(source: Source, address: string): string | undefined {
  const all = [commentRegionsIn(source.tree), lineRegionsOf(source)]
  return [address, percentDecoded(address)]
    .map((name) => name.normalize())
    .find((name) => name && all.some(({spans, unclosed}) => spans.has(name) || unclosed.has(name)))
}

/** A heading's lines start with the heading itself, and a region's below its opening marker. */
function linesAt(source: Source, tree: Root, target: Addressable, name: string): AddressedLines {
  const {position} = span(nodesAt(tree, target))
  if (!position || !target.position) throw noLines(name)
  const marker = target.type === 'heading' ? undefined : target.data?.marker
  const count = (text: string | undefined): number => (text ? text.split('\n').length : 0)
  const lines = linesOf(source).slice(
    position.start.line - 1 + count(marker?.open),
    position.end.line - count(marker?.close)
  )
  return {lines, indent: position.start.column - 1}
}

function noLines(name: string): ImportError {
  return badInclude(
    `Cannot count \`lines\` in ${quote(name)}, expected an address whose start and end are written on lines of their own in that file`
  )
}

export function hiddenComment(target: Addressable, address: string, name: string): Problem {
  const what =
    target.type === 'heading' ? `the heading ${quote(readHeading(target).title)}` : `a ${target.type}`
  const reason = `Unexpected ${quote(`#${address}`)} that names both ${what} and a region comment in ${quote(name)}, so the comment is not used, expected another name for one of them`
  return warning('hidden-address', reason)
}

function unknownAddress(source: Source, address: string, name: string): ImportError {
  const comments = mayHaveComments(source) ? [commentRegionsIn(source.tree), lineRegionsOf(source)] : []
  const known = new Map<string, unknown>([
    ...addressesOf(source.tree),
    ...comments.flatMap(({spans}) => [...spans])
  ])
  known.delete('')
  const reason = `Cannot find ${quote(`#${address}`)} in ${quote(name)}${describeAddresses(known, address)}`
  return new ImportError(error('unknown-address', reason))
}
