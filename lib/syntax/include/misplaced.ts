import type {Nodes, Root, RootContent} from 'mdast'
import type {Point} from 'unist'
import {type Problem, warning} from '../../messages/problem.js'
import {createLocator} from '../../text/positions.js'
import {blocksIn, descendants} from '../../tree/walk.js'
import {curlyQuoteHint} from './fields.js'
import {isIncludeLine} from './grammar.js'
import {isInclude} from './node.js'

const opaque: ReadonlySet<string> = new Set(['inlineCode', 'inlineMath', 'code', 'html', 'mdxTextExpression'])
/** After a word, and with one colon or three, it is likely to be meant as an include only if a file follows. */
const include = /(?<![\\:\w])::include[[{]|(?<![\\:]):{1,3}include(?:\{(?:file|glob)=|\[\.)/g

/** Matches the HTML in which an include is only an example. */
const shown = /<!--[\s\S]*?(?:-->|$)|<(pre|code|script|style|textarea)\b[\s\S]*?(?:<\/\1>|$)/gi
const longestLine = 2000

/**
 * Finds the includes that stayed text, such as `::include` in a sentence, or either form in a line of HTML. They are
 * found in the source, where escapes still show. In MDX their braces are made text, as they would run as JavaScript.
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
    const covers = inner
      .filter((node) => node !== block && (opaque.has(node.type) || isInclude(node)))
      .reverse()
    const before = problems.length
    for (const {index} of text.matchAll(include)) {
      const offset = start.offset + index
      while (covers.length > 0 && (covers.at(-1)?.position?.end.offset ?? 0) <= offset) covers.pop()
      const isCovered = (covers.at(-1)?.position?.start.offset ?? Number.POSITIVE_INFINITY) <= offset
      if (!isCovered && !isNearMiss(text, index))
        problems.push(problemAt(locate([offset, offset]).start, text.slice(index, index + 200), block))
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

/** Whether this is a malformed include at the start of a line, which the parser has already reported. */
function isNearMiss(text: string, index: number): boolean {
  const startsLine = index === 0 || /[\r\n][\t >]*$/.test(text.slice(Math.max(0, index - 80), index))
  if (!startsLine || !text.startsWith('::i', index)) return false
  return !isIncludeLine(text.slice(index, index + longestLine).split(/[\r\n]/, 1)[0] ?? '')
}

function problemAt(place: Point, written: string, {type}: Nodes): Problem {
  const name = /^:+include/.exec(written)?.[0]
  const where = {table: 'in a table', heading: 'in a heading', html: 'in HTML'}[type as string] ?? 'here'
  let expected = '`::include` alone on a line that is not indented like code'
  if (name === '::include' && type !== 'html') expected += ', or `:include` with one colon inside text'
  if (name === ':include' && type !== 'html')
    expected = `\`:include[./a.md]\` or \`:include{file="./a.md"}\` in ordinary text${curlyQuoteHint(written)}`
  const reason = `Unexpected \`${name}\` ${where}, where it imports nothing, expected ${expected}`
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
