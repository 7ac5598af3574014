import type {MarkerSite, NearMiss} from '../../markers/grammar.js'
import {error} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Block, RawBlock} from '../../tree/nodes.js'
import {type Attributes, toId} from '../../values/attributes.js'
import {parseIsoDate} from '../../values/dates.js'
import {toJsonText} from '../../values/json.js'
import {type Dialect, type Head, keepSpelling} from './dialect.js'

const prefix = '--- '
const start = /^--- (\w+)/
const key = /\s*(\w+):\s*/y
const bareValue = /\S+/y
const curlyValue = /[“„][^“”]*[”“](?!\S)|‘[^‘]*?’(?!\S)/y
const booleans = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const)
])

/** `--- type key:value key:"two words"` */
export const multidocDialect: Dialect = {
  name: 'multidoc',
  prefix,
  read,
  ends: (line) => start.test(line),
  write: (block) => keepSpelling(block, read, writeHead),
  continued: `${prefix}markdown continued:yes`
}

/** A time to the minute or second that names no zone is in UTC. */
export function readTime(text: string): Date | undefined {
  return /^\d{4}-\d\d-\d\dT\d\d:\d\d(?::\d\d)?$/.test(text) ? parseIsoDate(text) : undefined
}

function read(site: MarkerSite): Head | NearMiss | undefined {
  const name = site.column === 1 ? start.exec(site.text)?.[1] : undefined
  if (name === undefined) return undefined
  const line = site.text.trimEnd()
  const miss = (offset: number, expected: string): NearMiss => {
    const rest = line.slice(offset).trimStart()
    const reason = `Unexpected ${quote(rest)} in the marker ${quote(line)}, expected ${expected}`
    const place = {line: site.line, column: line.length - rest.length + 1}
    return {role: 'miss', problem: error('typed-arguments', reason, place)}
  }

  let offset = prefix.length + name.length
  if (/\S/.test(line.charAt(offset))) return miss(offset, 'a type of only ASCII letters, digits and `_`')
  const entries: [string, unknown][] = []
  while (offset < line.length) {
    key.lastIndex = offset
    const word = key.exec(line)?.[1]
    if (word === undefined) return miss(offset, '`key:value`, with a key of ASCII letters, digits and `_`')
    if (key.lastIndex === line.length) return miss(offset, 'a value after the colon')
    const value = readValue(line, key.lastIndex)
    if (!value) return miss(key.lastIndex, 'a closing quote')
    entries.push([word, booleans.get(value.text) ?? readTime(value.text) ?? value.text])
    offset = value.end
  }
  const attributes = Object.fromEntries(entries)
  const node: RawBlock = {type: 'rawBlock', name, attributes, value: ''}
  const id = toId(attributes.id)
  if (id) node.id = id
  return {role: 'leaf', text: site.text, below: 0, node}
}

function readValue(line: string, from: number): {text: string; end: number} | undefined {
  curlyValue.lastIndex = from
  const curly = curlyValue.exec(line)?.[0]
  if (curly) return {text: curly.slice(1, -1), end: curlyValue.lastIndex}
  const mark = line[from]
  if (mark !== '"' && mark !== "'") {
    bareValue.lastIndex = from
    return {text: bareValue.exec(line)?.[0] ?? '', end: bareValue.lastIndex}
  }
  for (let offset = from + 1; offset < line.length; offset += line[offset] === '\\' ? 2 : 1) {
    if (line[offset] === mark)
      return {text: line.slice(from + 1, offset).replace(/\\(.)/gs, '$1'), end: offset + 1}
  }
  return undefined
}

function writeHead({name, id, attributes}: Block | RawBlock): string {
  const all: Attributes = id === undefined || id === toId(attributes.id) ? attributes : {...attributes, id}
  const pairs = Object.entries(all)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${toWord(key)}:${writeValue(value)}`)
  return prefix + toWord(name) + pairs.join('')
}

function toWord(text: string): string {
  return text.replace(/\W+/g, '_') || '_'
}

function writeValue(value: unknown): string {
  if (value instanceof Date) return value.toISOString().slice(0, 19)
  const text = typeof value === 'string' ? value : toJsonText(value)
  return /^[^\s"'“„‘]\S*$/.test(text) ? text : `"${text.replace(/["\\]/g, '\\$&').replace(/[\r\n]+/g, ' ')}"`
}
