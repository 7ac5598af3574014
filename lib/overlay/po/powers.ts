/**
 * A PO file may come from a platform where anyone can suggest text, so a `msgstr` must not be able to read a file or
 * run code. The text is parsed as the page will be, and its imports, ESM and expressions are listed. Each must also
 * be in the source of its block. Expressions are compared without their strings, so that those can be translated.
 */

import type {Nodes} from 'mdast'
import {inlineInclude} from '../../text/inline-include.js'
import {descendants} from '../../tree/walk.js'
import {readYamlValue} from '../../yaml/read.js'
import {type BlockPage, isKey} from '../page/block.js'
import {parseAlone} from '../page/meaning.js'

/** What a text can do, as a key for comparing and the text to show. */
export type Powers = Map<string, string>

/** Text without any of these characters is plain prose in every syntax, and need not be parsed. */
const inMarkdown =
  /::|:include|@\[|±|\{\{|\{import|```|~~~|\$\$|<[!?<]|--8<--|^(?:import|export)\b|<(?:script|style|pre|textarea|iframe|object|embed)|[\s/"']on\w+\s*=/im

export const needsParsing = (text: string, mdx: boolean): boolean =>
  inMarkdown.test(text) || (mdx && /[<{]/.test(text))

const macro = /[#$%&@]\{import[\w-]*:[^}]*\}/g
const end = 'remark-quilt end'

/** Throws if the text does not parse, or leaves something open that would swallow the rest of the page. */
export function powersOf(page: BlockPage, kind: string, text: string): Powers {
  const powers: Powers = new Map()
  const add = (shown: string, key = shown): void => void powers.set(key, shown)
  if (isKey({kind}) || kind === 'matter' || kind === 'data' || kind === 'comment') {
    for (const found of dataPowers(kind, text)) add(found)
    return powers
  }
  const name = kind === 'tag' ? /^<([^\s>]*)/.exec(text)?.[1] : undefined
  const whole = `${text}${name === undefined ? '' : `\n\n</${name}>`}`
  const nodes =
    kind === 'row'
      ? text.split('\n').flatMap((row) => parseAlone(page, kind, row))
      : parseAlone(page, kind === 'root' ? kind : 'p', `${whole}\n\n${end}`)
  const all = descendants(nodes)
  if (kind !== 'row' && !all.some((node) => node.type === 'text' && node.value === end))
    throw new Error('It leaves a code fence, a comment or a raw block open')

  for (const [found] of text.matchAll(inlineInclude)) add(':include', found.replace(/\s+/g, ' '))
  for (const node of all) {
    const {type, value, name: tag, attributes, data} = node as AnyNode
    if (type === 'leafDirective' && tag === 'include') add('::include', withoutPlaces(node))
    else if (type === 'snippetMarker') add('@[snippet]', withoutPlaces(node))
    else if (node.type === 'segment') add(`±${node.id}`, withoutPlaces({...node, children: []}))
    else if (node.type === 'code' && /::import|\bfile=/.test(`${node.lang} ${node.meta}`))
      add(`${node.lang} ${node.meta ?? ''}`.trim())
    else if (type === 'yaml') for (const found of dataPowers('data', String(value))) add(found)
    else if (type === 'html' || type === 'text')
      for (const found of markupPowers(type, String(value))) add(found)
    else if (type.startsWith('mdxJsx') && /^(?:script|iframe|object|embed)$/.test(tag ?? '')) add(`<${tag}>`)

    if (attributes && !Array.isArray(attributes)) for (const found of valuePowers(attributes)) add(found)
    const scripts = [{value, data}, ...(Array.isArray(attributes) ? attributes.flatMap(scriptsIn) : [])]
    for (const script of scripts) {
      const program = script.data?.estree
      if (program && !isInert(program)) add(String(script.value).trim(), skeletonOf(program))
    }
  }
  return powers
}

interface Script {
  value?: unknown
  data?: {estree?: Program | null} | undefined
}

interface Program {
  body: {type: string; expression?: {type: string}}[]
}

interface AnyNode extends Script {
  type: string
  name?: string | null
  attributes?: Script[] | Record<string, unknown> | null
}

/** A spread attribute is an expression itself, and another attribute may have one as its value. */
const scriptsIn = (attribute: Script): Script[] => [attribute, Object(attribute.value) as Script]

const isInert = ({body}: Program): boolean => body.every(({expression}) => expression?.type === 'Literal')

const places = new Set(['position', 'start', 'end', 'loc', 'range', 'raw', 'comments'])

const withoutPlaces = (node: Nodes): string =>
  JSON.stringify(node, (key, value: unknown) => (places.has(key) ? undefined : value))

const runsStrings = /^(?:eval|Function|require|setTimeout|setInterval|constructor)$/

/** A program without its prose. A string stays where it names a module or a property, or is run as code or markup. */
function skeletonOf(program: Program): string {
  const kept = new Set<unknown>()
  return JSON.stringify(program, function (this: Record<string, unknown>, key, value: unknown) {
    if (places.has(key)) return undefined
    const {name, property} = Object(this.callee ?? this.key) as {name?: string; property?: {name?: string}}
    const isCode =
      kept.has(this) ||
      key === 'source' ||
      (this.computed === true && (key === 'property' || key === 'key')) ||
      (key === 'arguments' && runsStrings.test(name ?? property?.name ?? '')) ||
      (key === 'value' && name === '__html')
    if (isCode && typeof value === 'object') kept.add(value)
    const isProse = /^(?:Literal|JSXText|TemplateElement)$/.test(String(this.type)) && key === 'value'
    if (isProse && !isCode) return typeof value
    return typeof value === 'bigint' ? String(value) : value
  })
}

/** Scripts in raw HTML, and the imports and expressions of the hosts that copies are made for. */
function markupPowers(type: string, text: string): string[] {
  const pattern =
    type === 'html'
      ? /<(?:script|iframe|object|embed)\b|(?<=[\s/"'])on[a-z]+(?=\s*=)|<!--\s*@include:.*?-->/gi
      : /^(?:<<<|--8<--) .*|\{\{[^{}]*[(=][^{}]*\}\}/gm
  return Array.from(text.matchAll(pattern), ([found]) =>
    found.startsWith('{{') ? found.replace(/"[^"]*"|'[^']*'/g, '""').replace(/\s/g, '') : found
  )
}

function dataPowers(kind: string, text: string): string[] {
  const content = kind === 'matter' ? text.replace(/^(?:---|\+\+\+)\n|\n(?:---|\+\+\+)$/g, '') : text
  if (/^(?:---|\+\+\+)[ \t]*$/m.test(content)) throw new Error('It ends the front matter or the section')
  const isToml = kind === 'field' || text.startsWith('+++')
  const {value, problem} = isToml || kind === 'comment' ? {value: content} : readYamlValue(content)
  if (problem) throw new Error(problem.reason)
  if (kind !== 'data' && !isToml && kind !== 'comment' && value && typeof value !== 'object')
    throw new Error('Expected `key: value`, as YAML')
  return valuePowers(value)
}

function valuePowers(value: unknown): string[] {
  // A `layout` that is a path names a module which some hosts import.
  const {layout} = Object(value) as {layout?: unknown}
  const macros = Array.from(String(JSON.stringify(value)).matchAll(macro), ([found]) => found)
  return typeof layout === 'string' && /[./]/.test(layout) ? [...macros, `layout: ${layout}`] : macros
}
