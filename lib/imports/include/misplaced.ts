import type {Nodes, Root, RootContent} from 'mdast'
import type {Point} from 'unist'
import {type Problem, warning} from '../../messages/problem.js'
import {nodesIn} from '../walk.js'

const holdsText: ReadonlySet<string> = new Set(['paragraph', 'heading', 'tableCell'])
const opaque: ReadonlySet<string> = new Set(['inlineCode', 'inlineMath', 'html', 'mdxTextExpression'])
/** With one colon or three it is only likely to be meant as an include if a file follows. */
const include = /(?<![\\:\w])(?:::include[[{]|:(?:::)?include(?:\{file=|\[\.))/g

/**
 * Includes in a sentence, a heading or a table cell. They are found in the source, where escapes still show.
 * In MDX their braces are turned back into text, as they would run as JavaScript.
 */
export function misplacedIncludes(tree: Root, source: string): Problem[] {
  const problems: Problem[] = []
  if (!source.includes(':include')) return problems
  for (const block of nodesIn(tree.children)) {
    const {start, end} = block.position ?? {}
    if (start?.offset === undefined || !(holdsText.has(block.type) || isContainerInclude(block))) continue
    const text = source.slice(
      start.offset,
      block.type === 'containerDirective' ? start.offset + 20 : end?.offset
    )
    if (!text.includes(':include')) continue
    const inner = nodesIn([block])
    const covers = inner.filter((node) => opaque.has(node.type)).reverse()
    const locate = pointsIn(text, start)
    const before = problems.length
    for (const {0: match, index} of text.matchAll(include)) {
      const place = locate(index)
      while (covers.length > 0 && (covers.at(-1)?.position?.end.offset ?? 0) <= place.offset) covers.pop()
      if ((covers.at(-1)?.position?.start.offset ?? Number.POSITIVE_INFINITY) <= place.offset) continue
      // The grammar has spoken about those that start a line.
      const startsLine = index === 0 || /[\r\n][\t >]*$/.test(text.slice(Math.max(0, index - 80), index))
      if (match.startsWith('::i') && block.type === 'paragraph' && startsLine) continue
      const where = {tableCell: 'in a table', heading: 'in a heading'}[block.type as string] ?? 'here'
      const reason = `Unexpected \`${match.replace(/[[{].*/, '')}\` ${where}, where it imports nothing, expected \`::include\` alone on its line`
      problems.push(warning('include-misplaced', reason, place))
    }
    if (problems.length > before) inner.forEach(defuse)
  }
  return problems
}

function isContainerInclude(node: Nodes): boolean {
  return node.type === 'containerDirective' && node.name === 'include'
}

function defuse(parent: RootContent): void {
  if (!('children' in parent)) return
  parent.children = parent.children.map((node: RootContent, index: number) => {
    const before = parent.children[index - 1]
    const isAttributes = before?.type === 'text' && /:include(?:\[[^\]]*\])?$/.test(before.value.slice(-500))
    if (node.type !== 'mdxTextExpression' || !isAttributes) return node
    return {type: 'text', value: `{${node.value}}`, position: node.position}
  }) as never
}

/** For rising indexes into `text`, which starts at `start`. */
function pointsIn(text: string, start: Point): (index: number) => Required<Point> & {offset: number} {
  let {line, column} = start
  let done = 0
  return (index) => {
    const lines = text.slice(done, index).split(/\r\n?|\n/)
    line += lines.length - 1
    column = (lines.length > 1 ? 1 : column) + (lines.at(-1)?.length ?? 0)
    done = index
    return {line, column, offset: (start.offset ?? 0) + index}
  }
}
