import type {Html, Root} from 'mdast'
import {type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {blocksIn} from '../tree/walk.js'
import type {Grammar} from './grammar.js'
import {markersIn} from './walker/walk-lines.js'

const opening = /<(?:!--|\?|!\[cdata\[|(code|pre|script|style|textarea)(?=[\s>]|$))/gi
const closers: Readonly<Record<string, string>> = {'<!--': '-->', '<?': '?>', '<![cdata[': ']]>'}

/**
 * In `<pre>`, a script or a comment, markers are text. If one of those is never closed, all the markers after it
 * are lost, so this reports the first.
 */
export function markersInUnclosedHtml(tree: Root, source: string, grammars: readonly Grammar[]): Problem[] {
  if (source.search(opening) < 0) return []
  const isClosed = closedTest(source)
  return blocksIn(tree).flatMap(
    (node) => (node.type === 'html' && firstLostMarker(node, grammars, isClosed)) || []
  )
}

/** Makes a function that tells whether a closing text stands anywhere after an offset. */
function closedTest(source: string): (closer: string, offset: number) => boolean {
  const last = new Map<string, number>()
  return (closer, offset) => {
    if (!last.has(closer)) last.set(closer, lowerCase(source).lastIndexOf(closer))
    return (last.get(closer) ?? -1) >= offset
  }
}

function firstLostMarker(
  {value, position}: Html,
  grammars: readonly Grammar[],
  isClosed: ReturnType<typeof closedTest>
): Problem | undefined {
  if (!position || position.start.line === position.end.line) return undefined
  const html = lowerCase(value)
  let from = 0
  for (const {0: start, 1: name, index} of html.matchAll(opening)) {
    if (index < from) continue
    const closer = closers[start] ?? `</${name}`
    const end = html.indexOf(closer, index + 2)
    // The end tag of a later `<pre>` does not make up for this one's.
    const again = name === 'pre' ? html.indexOf('<pre', index + 1) : -1
    if (end >= 0 && (again < 0 || again > end)) {
      from = end
      continue
    }
    if (end < 0 && isClosed(closer, position.end.offset ?? 0)) return undefined

    // A word stands in for the opening line, so that the rest is not taken for HTML again.
    const rest = value.slice(index, end < 0 ? undefined : again).replace(/^[^\r\n]*/, 'html')
    for (const {marker, line} of markersIn(rest, grammars, {html: false})) {
      if (marker.node.type === 'yaml' || (marker.role === 'toggle' && !marker.alone)) continue
      const top = position.start.line + value.slice(0, index).split(/\r\n?|\n/).length - 1
      const [open, close] = name ? [`${start}>`, `${closer}>`] : [start, closer]
      const reason = `Unexpected marker ${quote(marker.text)} inside the ${quote(open)} of line ${top}, where it has no effect, expected ${quote(close)} before it`
      return warning('marker-misplaced', reason, {line: top + line.number - 1, column: position.start.column})
    }
    return undefined
  }
  return undefined
}

/** Only ASCII letters change, which keeps every offset. */
function lowerCase(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
}
