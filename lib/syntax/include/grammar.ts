import type {Grammar, Marker, NearMiss} from '../../markers/grammar.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {curlyQuoteHint, fieldsOf} from './fields.js'
import {includeNode} from './node.js'

const start = /^::include(?![\p{L}\p{N}_-])/u

/** Reads `::include` lines and no other directive, so that `10:30am` and `:::tip` stay as they are. */
export const includeGrammar: Grammar = {
  name: 'include',
  open({source, mdx}) {
    if (!source.includes('::include')) return undefined
    return {starts: ':', match: ({text}) => (start.test(text) ? readInclude(text.trimEnd(), mdx) : undefined)}
  },
  unsafe: () => [
    {character: ':', after: ':include(?![\\w-])', atBreak: true},
    {character: ':', after: ':include[[{]', inConstruct: 'phrasing'},
    // A `[` in text is escaped anyway, but not one that starts the link after the text.
    {character: ':', before: '(?<!:)', after: 'include(?:\\{|\\[$)', inConstruct: 'phrasing'}
  ]
}

export function isIncludeLine(line: string): boolean {
  return start.test(line) && fieldsOf(line.trimEnd()) !== undefined
}

function readInclude(text: string, mdx: boolean): Marker | NearMiss {
  const fields = fieldsOf(text)
  if (fields) return {role: 'leaf', text, node: includeNode('leafDirective', text, fields)}
  const problem = warning(
    'include-near-miss',
    `Unexpected ${quote(text)}, which stays text, expected \`::include{file="./a.md"}\` or \`::include[./a.md]\` alone on one line, with no space before the brackets${curlyQuoteHint(text)}`
  )
  if (!mdx) return {role: 'miss', problem}
  // MDX would take the braces for JavaScript.
  return {role: 'leaf', text, problem, node: {type: 'paragraph', children: [{type: 'text', value: text}]}}
}
