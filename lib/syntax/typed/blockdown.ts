import type {MarkerSite, NearMiss} from '../../markers/grammar.js'
import {error, type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Block, RawBlock} from '../../tree/nodes.js'
import {type Dialect, type Head, keepSpelling} from './dialect.js'

const prefix = '---!'

interface Fields {
  name: string
  id: string
  metadata: string
  /** The metadata is on the lines below. */
  goesOn: boolean
}

/** `---!name#id[metadata]`. With `exact`, a space after the `]` of multi-line metadata keeps it open. */
export function blockdownDialect(exact = false): Dialect {
  const closes = (line: string): boolean => (exact ? line : line.trimEnd()) === ']'
  const read = (site: MarkerSite): Head | NearMiss | undefined =>
    site.column === 1 && site.text.startsWith(prefix) ? readHead(site, closes) : undefined
  return {
    name: 'blockdown',
    prefix,
    read,
    ends: (line) => line.startsWith(prefix) && (fieldsOf(line) !== undefined || unparseable(line)),
    write: (block) => keepSpelling(block, read, writeHead),
    continued: `${prefix}md[continued]`
  }
}

function fieldsOf(line: string): Fields | undefined {
  const bracket = line.indexOf('[')
  const stop = bracket < 0 ? line.length : bracket
  const hash = line.indexOf('#')
  const hasId = hash >= 0 && hash < stop
  const name = line.slice(prefix.length, hasId ? hash : stop).trim()
  const rest = bracket < 0 ? '[]' : line.slice(bracket).trimEnd()
  if (name === '' || (rest !== '[' && !rest.endsWith(']'))) return undefined
  return {
    name,
    id: hasId ? line.slice(hash + 1, stop) : '',
    metadata: rest.slice(1, -1),
    goesOn: rest === '['
  }
}

function unparseable(line: string): Problem {
  const reason = `Unexpected ${quote(line)}, which stays text (UNPARSEABLE_MARKER), expected the form \`---!name#id[metadata]\`, where only the name is required`
  return warning('unparseable-marker', reason)
}

function readHead(site: MarkerSite, closes: (line: string) => boolean): Head | NearMiss {
  const fields = fieldsOf(site.text)
  if (!fields) return {role: 'miss', problem: unparseable(site.text)}
  const {name, id, metadata, goesOn} = fields
  const node: RawBlock = {type: 'rawBlock', name, attributes: metadata ? {metadata} : {}, value: ''}
  if (id) node.id = id
  if (!goesOn) return {role: 'leaf', text: site.text, below: 0, node}

  const lines: string[] = []
  let line = site.below(1)
  for (; line !== undefined && !closes(line); line = site.below(lines.length + 1)) lines.push(line)
  if (lines.length > 0) node.attributes.metadata = lines.join('\n')
  const all = [site.text].concat(lines, line ?? [])
  const head: Head = {role: 'leaf', text: all.join('\n'), below: all.length - 1, node}
  if (line !== undefined) return head
  const reason = `Unexpected end of the file in the metadata of ${quote(site.text)}, expected a line of only \`]\``
  return {...head, problem: error('typed-metadata', reason)}
}

function writeHead({name, id, attributes: {metadata}}: Block | RawBlock): string {
  const start = prefix + name.replace(/[#[\r\n]+/g, '-')
  const label = id?.trim()
    ? `${start}#${id
        .trim()
        .normalize()
        .replace(/[[\r\n]+/g, '-')}`
    : start
  if (metadata === undefined || metadata === null) return label
  const text = typeof metadata === 'string' ? metadata : JSON.stringify(metadata)
  // Indented, a line of `]` does not end the metadata.
  return /^$|[\r\n]/.test(text) ? `${label}[\n${text.replace(/^\](?=\s*$)/gm, ' ]')}\n]` : `${label}[${text}]`
}
