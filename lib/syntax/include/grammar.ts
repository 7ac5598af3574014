import {LRUCache} from 'lru-cache'
import type {Nodes, Root} from 'mdast'
import {directiveToMarkdown, type LeafDirective} from 'mdast-util-directive'
import type {Handle, Handlers} from 'mdast-util-to-markdown'
import {toString as textOf} from 'mdast-util-to-string'
import {decodeString} from 'micromark-util-decode-string'
import remarkDirective from 'remark-directive'
import remarkParse from 'remark-parse'
import {unified} from 'unified'
import type {Grammar, Marker, NearMiss} from '../../markers/grammar.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'

declare module 'mdast-util-directive' {
  interface LeafDirectiveData {
    /** An include's line as written. Its label is read from here, where smart punctuation does not reach. */
    written?: string | undefined
  }
}

interface Fields {
  label: string
  attributes: LeafDirective['attributes']
}

const name = '::include'
const start = /^::include(?![\p{L}\p{N}_-])/u
const label = /^::include\[((?:\\.|[^\\[\]]|\[[^[\]]*\])*)\]/
const longestLine = 100_000

/** remark-directive sees these lines only, so that `10:30am` and `:::tip` elsewhere stay as they are. */
const directives = unified().use(remarkParse).use(remarkDirective)
const known = new LRUCache<string, Fields>({maxSize: 500_000, sizeCalculation: (_, line) => line.length + 50})

export const includeGrammar: Grammar = {
  name: 'include',
  open({source, mdx}) {
    if (!source.includes(name)) return undefined
    return {starts: ':', match: ({text}) => (start.test(text) ? readInclude(text.trimEnd(), mdx) : undefined)}
  },
  unsafe: () => [
    {character: ':', after: ':include(?![\\w-])', atBreak: true},
    {character: ':', after: ':include[[{]', inConstruct: 'phrasing'}
  ]
}

export function isInclude(node: Nodes): node is LeafDirective {
  return node.type === 'leafDirective' && node.name === 'include'
}

export function isIncludeLine(line: string): boolean {
  return start.test(line) && fieldsOf(line.trimEnd()) !== undefined
}

/** The label as it was written, unless a plugin has changed more than its punctuation. */
export function labelOf(node: LeafDirective): string {
  const written = node.data?.written === undefined ? undefined : fieldsOf(node.data.written)?.label
  const current = textOf(node)
  return written !== undefined && withoutPunctuation(written) === withoutPunctuation(current)
    ? written
    : current
}

/** Leaves out the quotes, dashes and ellipses that smart punctuation rewrites. */
function withoutPunctuation(text: string): string {
  return text.replace(/["'`\p{Pi}\p{Pf}„‚]|-{2,}|[–—…]|\. ?\. ?\./gu, '')
}

/** The line as written, unless a plugin has changed the node since. */
export function unchangedLine(node: LeafDirective): string | undefined {
  const line = node.data?.written
  const fields = line === undefined ? undefined : fieldsOf(line)
  const isSame = JSON.stringify(fields) === JSON.stringify({label: textOf(node), attributes: node.attributes})
  return isSame && isInclude(node) ? line : undefined
}

function readInclude(text: string, mdx: boolean): Marker | NearMiss {
  const fields = fieldsOf(text)
  if (fields) {
    const children: LeafDirective['children'] = fields.label ? [{type: 'text', value: fields.label}] : []
    const attributes = {...fields.attributes}
    const node: LeafDirective = {
      type: 'leafDirective',
      name: 'include',
      attributes,
      children,
      data: {written: text}
    }
    return {role: 'leaf', text, node}
  }
  const problem = warning(
    'include-near-miss',
    `Unexpected ${quote(text)}, which stays text, expected \`::include{file="./a.md"}\` or \`::include[./a.md]\` alone on one line, with no space before the brackets`
  )
  if (!mdx) return {role: 'miss', problem}
  // MDX would take the braces for JavaScript.
  return {role: 'leaf', text, problem, node: {type: 'paragraph', children: [{type: 'text', value: text}]}}
}

function fieldsOf(line: string): Fields | undefined {
  if (known.has(line) || line.length > longestLine) return known.get(line)
  // A label is a path, not Markdown: `./a_b_.md` holds no emphasis.
  const [head = name, path = ''] = label.exec(line) ?? []
  const rest = line.slice(head.length)
  if (rest && !rest.startsWith('{')) return undefined
  const [node] = (directives.parse(name + plainSpaces(rest)) as Root).children
  if (node?.type !== 'leafDirective') return undefined
  const isWindowsPath = !path.includes('/') && /^\.{1,2}\\|\\[\p{L}\p{N}]/u.test(path)
  const fields = {label: isWindowsPath ? path : decodeString(path), attributes: node.attributes}
  known.set(line, fields)
  return fields
}

/** A non-breaking space between attributes counts as a space. */
function plainSpaces(attributes: string): string {
  return attributes.replace(/"[^"]*"|'[^']*'|\u00A0/g, (match) => (match === '\u00A0' ? ' ' : match))
}

/** Writes an include as its author did. Only the handler is taken from the directive package, not its escapes. */
export function includeHandlers(host: Partial<Handlers>): Partial<Handlers> {
  const standard = host.leafDirective ?? (directiveToMarkdown().handlers?.leafDirective as Handle)
  return {leafDirective: (node: LeafDirective, ...rest) => unchangedLine(node) ?? standard(node, ...rest)}
}

/** For a reader of the page. */
export function textOfInclude(node: LeafDirective): string {
  const attributes = Object.entries(node.attributes ?? {}).map(([name, value]) => `${name}="${value}"`)
  const label = labelOf(node)
  return (
    node.data?.written ??
    `::include${label && `[${label}]`}${attributes.length > 0 ? `{${attributes.join(' ')}}` : ''}`
  )
}
