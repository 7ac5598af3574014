import type {Point, Position} from 'unist'
import {type Document, isMap, isNode, isScalar, isSeq, parseDocument, visit} from 'yaml'
import {error, type Problem, reasonOf} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import {positionInFile} from '../text/positions.js'
import type {Attributes} from '../values/attributes.js'
import {deepestData, isRecord, isTooDeep} from '../values/json.js'

export type Path = readonly PropertyKey[]
export type YamlResult<Value> = {value: Value; problem?: undefined} | {value?: undefined; problem: Problem}

const top: Point = {line: 1, column: 1}
const keyOrItem = /^[\u00A0 ]*(?:-[\u00A0 ]+)*(?:[\p{L}\p{N}_.-]+:(?:[\u00A0 ]+|$)|(?<=-[\u00A0 ]+))/gmu

export interface YamlOptions {
  /** As in YAML 1.1, an unquoted date is a `Date` (in UTC unless it has a zone), and `<<` merges. */
  timestamps?: boolean | undefined
}

export function parseYaml(text: string, {timestamps}: YamlOptions = {}): Document.Parsed {
  // The library takes a lone CR, and a non-breaking space, for a letter. The length stays, and so do places.
  let clean = text.replace(/\r(?!\n)/g, '\n')
  if (clean.includes('\u00A0')) {
    clean = clean.replace(keyOrItem, plainSpaces).replace(/(?<![\u00A0 ])[\u00A0 ]+$/gm, plainSpaces)
  }
  // The library's own check for repeated keys takes quadratic time.
  return parseDocument(clean, {
    prettyErrors: false,
    uniqueKeys: false,
    logLevel: 'error',
    ...(timestamps && {customTags: ['timestamp'], merge: true})
  })
}

/** Any YAML value. `start` is where the text starts in its file; each of its lines starts in that column. */
export function readYamlValue(text: string, start = top, options?: YamlOptions): YamlResult<unknown> {
  const fail = (reason: string, from = 0, to = from): YamlResult<never> => ({
    problem: error(
      'yaml-syntax',
      `Unexpected invalid YAML (${reason})`,
      positionInFile(text, [from, to], start)
    )
  })
  try {
    const document = parseYaml(text, options)
    const [fault] = document.errors
    if (fault)
      return fail(fault.code === 'MULTIPLE_DOCS' ? 'More than one document' : fault.message, ...fault.pos)
    const repeated = repeatedKey(document)
    if (repeated) return fail(`The key ${quote(repeated.name)} is repeated`, repeated.from, repeated.to)
    const value: unknown = document.toJS()
    return isTooDeep(value) ? fail(`It refers to itself, or is over ${deepestData} levels deep`) : {value}
  } catch (thrown) {
    return fail(reasonOf(thrown))
  }
}

/** Keys and values; an empty text has none. */
export function readYaml(text: string, start = top): YamlResult<Attributes> {
  const {value, problem} = readYamlValue(text, start)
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
      const pair = isMap(node)
        ? node.items.find(({key}) => isScalar(key) && String(key.value) === String(step))
        : undefined
      const next = pair ? pair.value : isSeq(node) ? node.items[Number(step)] : undefined
      if (!pair && !next) break
      found = pair ? pair.key : next
      node = next
    }
    return isNode(found) && found.range
      ? positionInFile(text, [found.range[0], found.range[1]], start)
      : undefined
  }
}

function plainSpaces(text: string): string {
  return text.replaceAll('\u00A0', ' ')
}

function repeatedKey(document: Document): {name: string; from: number; to: number} | undefined {
  let repeated: ReturnType<typeof repeatedKey>
  visit(document, {
    Map(_, map) {
      const names = new Set<string>()
      for (const {key} of map.items) {
        if (!isScalar(key) || !key.range) continue
        const name = String(key.value)
        if (names.has(name)) repeated ??= {name, from: key.range[0], to: key.range[1]}
        names.add(name)
      }
    }
  })
  return repeated
}
