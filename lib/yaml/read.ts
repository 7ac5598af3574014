import type {Point, Position} from 'unist'
import type {Document} from 'yaml'
import {yamlLibrary} from '#yaml'
import {error, type Problem} from '../messages/problem.js'
import {quote, reasonOf} from '../messages/wording.js'
import {positionInFile} from '../text/positions.js'
import type {Attributes} from '../values/attributes.js'
import {deepestData, isRecord, isTooDeep} from '../values/json.js'
import {tooDeepAt} from './depth.js'
import {readPlainWords} from './plain-words.js'
import {withPlainSpaces} from './spaces.js'

export type Path = readonly PropertyKey[]
export type YamlResult<Value> = {value: Value; problem?: undefined} | {value?: undefined; problem: Problem}

const top: Point = {line: 1, column: 1}
const tooDeep = `It is nested over ${deepestData} levels deep`

export interface YamlOptions {
  /** Whether an unquoted date is a `Date`, as in YAML 1.1 (in UTC unless it has a zone). Default: `false`. */
  timestamps?: boolean | undefined
}

export function parseYaml(text: string, {timestamps}: YamlOptions = {}): Document.Parsed {
  // The library takes a lone CR for a letter. The length stays the same, and so do all places.
  const clean = withPlainSpaces(text.replace(/\r(?!\n)/g, '\n'))
  const deep = tooDeepAt(clean)
  const document = yamlLibrary().parseDocument(deep === undefined ? clean : '', {
    prettyErrors: false,
    // The library's own check for repeated keys takes quadratic time.
    uniqueKeys: false,
    logLevel: 'error',
    merge: true,
    // Tags such as `!!binary` and `!!set` would make objects that are not JSON, and so would a `%YAML 1.1` line.
    resolveKnownTags: false,
    schema: 'core',
    ...(timestamps && {customTags: ['timestamp']})
  })
  if (deep !== undefined)
    document.errors.push(new (yamlLibrary().YAMLParseError)([deep, deep + 1], 'IMPOSSIBLE', tooDeep))
  if (/[\u00A0\u202F]/.test(clean)) trimKeys(document)
  return document
}

/** Any YAML value. `start` is where the text starts in its file; each of its lines starts in that column. */
export function readYamlValue(text: string, start = top, options?: YamlOptions): YamlResult<unknown> {
  return readDocument(text, start, () => parseYaml(text, options))
}

function readDocument(text: string, start: Point, parse: () => Document.Parsed): YamlResult<unknown> {
  const fail = (reason: string, from = 0, to = from): YamlResult<never> => ({
    problem: error(
      'yaml-syntax',
      `Unexpected invalid YAML (${reason})`,
      positionInFile(text, [from, to], start)
    )
  })
  try {
    const document = parse()
    const [fault] = document.errors
    if (fault)
      return fail(fault.code === 'MULTIPLE_DOCS' ? 'More than one document' : fault.message, ...fault.pos)
    const repeated = repeatedKey(document)
    if (repeated) return fail(`The key ${quote(repeated.name)} is repeated`, repeated.from, repeated.to)
    const value: unknown = document.toJS()
    return isTooDeep(value) ? fail(`It refers to itself, or is over ${deepestData} levels deep`) : {value}
  } catch (thrown) {
    return fail(thrown instanceof RangeError ? 'It refers to itself' : reasonOf(thrown))
  }
}

/** Reads keys and values. An empty text has none. */
export function readYaml(text: string, start = top): YamlResult<Attributes> {
  const plain = readPlainWords(text)
  if (plain) return {value: plain}
  const {value, problem} = readDocument(text, start, () => withIdsAsWritten(parseYaml(text)))
  if (problem) return {problem}
  if (value === null || isRecord(value)) return {value: value ?? {}}
  const reason = `Unexpected ${Array.isArray(value) ? 'list' : quote(value)} in YAML, expected \`key: value\` lines`
  return {problem: error('yaml-mapping', reason, start)}
}

/** Makes a function that gives the place of the deepest key or item along a path. */
export function yamlLocator(text: string, start = top): (path: Path) => Position | undefined {
  const {contents} = parseYaml(text)
  return (path) => {
    let node: unknown = contents
    let found: unknown
    for (const step of path) {
      const pair = yamlLibrary().isMap(node)
        ? node.items.find(({key}) => yamlLibrary().isScalar(key) && String(key.value) === String(step))
        : undefined
      const next = pair ? pair.value : yamlLibrary().isSeq(node) ? node.items[Number(step)] : undefined
      if (!pair && !next) break
      found = pair ? pair.key : next
      node = next
    }
    return yamlLibrary().isNode(found) && found.range
      ? positionInFile(text, [found.range[0], found.range[1]], start)
      : undefined
  }
}

/** An id is a name, so `id: 1.10` and `id: 007` must not become the numbers 1.1 and 7. */
function withIdsAsWritten(document: Document.Parsed): Document.Parsed {
  const id = yamlLibrary().isMap(document.contents) && document.get('id', true)
  if (yamlLibrary().isScalar(id) && typeof id.value === 'number' && String(id.value) !== id.source)
    id.value = id.source
  return document
}

/** French has a non-breaking space before a colon, which is no part of the key. */
function trimKeys(document: Document): void {
  yamlLibrary().visit(document, {
    Pair(_, {key}) {
      if (yamlLibrary().isScalar(key) && key.type === 'PLAIN' && typeof key.value === 'string')
        key.value = key.value.trimEnd()
    }
  })
}

function repeatedKey(document: Document): {name: string; from: number; to: number} | undefined {
  let repeated: ReturnType<typeof repeatedKey>
  yamlLibrary().visit(document, {
    Map(_, map) {
      const names = new Set<string>()
      for (const {key} of map.items) {
        // A merge key is a symbol, and may be repeated.
        if (!yamlLibrary().isScalar(key) || !key.range || typeof key.value === 'symbol') continue
        const name = String(key.value)
        if (names.has(name)) repeated ??= {name, from: key.range[0], to: key.range[1]}
        names.add(name)
      }
    }
  })
  return repeated
}
