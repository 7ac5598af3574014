import type {Nodes, Root, RootContent} from 'mdast'
import type {Point} from 'unist'
import {type Problem, warning} from '../../messages/problem.js'
import {createLocator} from '../../text/positions.js'
import {blocksIn, descendants} from '../../tree/walk.js'
import {isIncludeLine} from './grammar.js'

const opaque: ReadonlySet<string> = new Set(['inlineCode', 'inlineMath', 'code', 'html', 'mdxTextExpression'])
/** With one colon or three it is only likely to be meant as an include if a file follows. */
const include = /(?<![\\:\w])(?:::include[[{]|:(?:::)?include(?:\{file=|\[\.))/g

/** HTML in which an include is an example. */
const shown = /<!--[\s\S]*?(?:-->|$)|<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)/gi
const longestLine = 2000

/**
 * Includes in a sentence, a heading, a table cell or a line of HTML. They are found in the source, where escapes
 * still show. In MDX their braces are turned back into text, as they would run as JavaScript.
 */
export function misplacedIncludes(tree: Root, source: string): Problem[] {
  if (!source.includes(':include')) return []
  const problems: Problem[] = []
  const locate = createLocator(source)
  let done = 0
  for (const block of blocksIn(tree) as RootContent[]) {
    const {start, end} = block.position ?? {}
    if (start?.offset === undefined || end?.offset === undefined || start.offset < done) continue
    if (block.type === 'containerDirective' && block.name === 'include')
      problems.push(problemAt(start, ':::include', block))
    if (!holdsText(block)) continue
    done = end.offset
    const written = source.slice(start.offset, end.offset)
    if (!written.includes(':include')) continue
    const text = block.type === 'html' ? written.replace(shown, (part) => part.replace(/:/g, ' ')) : written
    const inner = descendants([block])
    const covers = inner.filter((node) => node !== block && opaque.has(node.type)).reverse()
    const before = problems.length
    for (const {0: match, index} of text.matchAll(include)) {
      const offset = start.offset + index
      while (covers.length > 0 && (covers.at(-1)?.position?.end.offset ?? 0) <= offset) covers.pop()
      const isCovered = (covers.at(-1)?.position?.start.offset ?? Number.POSITIVE_INFINITY) <= offset
      if (!isCovered && !isNearMiss(text, index))
        problems.push(problemAt(locate([offset, offset]).start, match.replace(/[[{].*/, ''), block))
    }
    if (problems.length > before) inner.forEach(expressionsToText)
  }
  return problems
}

/** MDX makes a block of an element that is alone on its line, text and all. */
function holdsText(node: RootContent): boolean {
  if (node.type === 'mdxJsxFlowElement')
    return (node.children as RootContent[]).some(({type}) => type === 'text')
  return node.type === 'paragraph' || node.type === 'heading' || node.type === 'table' || node.type === 'html'
}

/** The grammar has spoken about a line that starts like an include and is none. */
function isNearMiss(text: string, index: number): boolean {
  const startsLine = index === 0 || /[\r\n][\t >]*$/.test(text.slice(Math.max(0, index - 80), index))
  if (!startsLine || !text.startsWith('::i', index)) return false
  return !isIncludeLine(text.slice(index, index + longestLine).split(/[\r\n]/, 1)[0] ?? '')
}

function problemAt(place: Point, name: string, {type}: Nodes): Problem {
  const where = {table: 'in a table', heading: 'in a heading', html: 'in HTML'}[type as string] ?? 'here'
  const reason = `Unexpected \`${name}\` ${where}, where it imports nothing, expected \`::include\` alone on a line that is not indented like code`
  return warning('include-misplaced', reason, place)
}

function expressionsToText(parent: RootContent): void {
  if (!('children' in parent)) return
  parent.children = parent.children.map((node: RootContent, index: number) => {
    const before = parent.children[index - 1]
    const isAttributes = before?.type === 'text' && /:include(?:\[[^\]]*\])?$/.test(before.value.slice(-500))
    if ((node.type !== 'mdxTextExpression' && node.type !== 'mdxFlowExpression') || !isAttributes) return node
    return {type: 'text', value: `{${node.value}}`, position: node.position}
  }) as never
}
