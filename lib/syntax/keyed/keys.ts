import type {Point, Position} from 'unist'
import {error, type Problem} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Section} from '../../tree/nodes.js'
import {type Attributes, asWritten, toId} from '../../values/attributes.js'
import {deepestData, isTooDeep, toJsonText} from '../../values/json.js'

/** One `@key value` line. It has a `value`, or else names a `file`. */
export interface KeyLine {
  key: string
  value?: unknown
  file?: string
  /** Of `@key`. */
  place: Position
  /** Among the lines of its marker. */
  index: number
  problem?: Problem
}

const keyLine = /^(\s*)@(\w\S*)/

export function isKeyLine(line: string): boolean {
  return keyLine.test(line)
}

/** The keys in a block's marker, which starts at `start`. */
export function readKeyLines(marker: string, start: Point = {line: 1, column: 1}): KeyLine[] {
  return marker.split('\n').flatMap((text, index): KeyLine[] => {
    const [head, indent = '', key] = keyLine.exec(text) ?? []
    if (head === undefined || key === undefined) return []
    const line = start.line + index
    const place = {
      start: {line, column: start.column + indent.length},
      end: {line, column: start.column + head.length}
    }
    const written = text.slice(head.length).trim()
    const value = written === '' ? true : parseJson(written)
    // An id is a name, so `@id 1.10` must not become the number 1.1.
    if (key === 'id' && typeof value === 'number' && String(value) !== written)
      return [{key, value: written, place, index}]
    if (value === undefined) return [{key, file: written, place, index}]
    return [isTooDeep(value) ? {key, problem: tooDeep(key, place), place, index} : {key, value, place, index}]
  })
}

export function tooDeep(key: string, place: Position): Problem {
  const reason = `Unexpected value for ${quote(`@${key}`)} that is over ${deepestData} levels deep, expected less nesting`
  return error('keyed-value', reason, place)
}

/** Nothing if the text is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** A repeated key collects into a list, and `null` counts for nothing. */
export function collect(lines: readonly Pick<KeyLine, 'key' | 'value'>[]): Attributes {
  const values = new Map<string, unknown>()
  for (const {key, value} of lines) {
    if (value === null || value === undefined) continue
    const known = values.get(key)
    if (Array.isArray(known)) known.push(value)
    else if (known !== undefined) values.set(key, [known, value])
    else values.set(key, Array.isArray(value) ? [...value] : value)
  }
  return Object.fromEntries(values)
}

/** The keys that name a file on any of their lines, and so have no value until that is read. */
export function keysWithFiles(lines: readonly KeyLine[]): Set<string> {
  return new Set(lines.filter(({file}) => file !== undefined).map(({key}) => key))
}

/** The line where a value was written: for an item of a repeated key, its own. */
export function placeOfKey(
  lines: readonly KeyLine[],
  [key, item]: readonly PropertyKey[]
): Position | undefined {
  const own = lines.filter((line) => line.key === key && line.value !== null)
  const first = own[0]?.value
  const index = typeof item === 'number' ? item - (Array.isArray(first) ? first.length - 1 : 0) : 0
  return (own[index] ?? own[0])?.place
}

/** A section's marker, where the lines of keys that have not changed stay as they were `written`. */
export function writeKeys(section: Section, written: string): string[] {
  const attributes = asWritten(section.attributes)
  const wanted = new Map(Object.entries(attributes).filter(([, value]) => value !== undefined))
  if (section.id !== undefined && section.id !== toId(attributes.id)) wanted.set('id', section.id)
  const lines = readKeyLines(written)
  const files = keysWithFiles(lines)
  const before = new Map(Object.entries(collect(lines.filter(({key}) => !files.has(key)))))
  // The path in an imported block leads from another folder, so the value takes its place.
  if (!section.data?.origin)
    for (const entry of Object.entries(section.data?.loaded ?? {})) before.set(...entry)
  const changed = new Set(
    [...before.keys(), ...wanted.keys()].filter(
      (key) => toJsonText(before.get(key)) !== toJsonText(wanted.get(key))
    )
  )

  const pending = new Set(changed)
  const anew = (key: string): string[] =>
    pending.delete(key) && wanted.has(key) ? [writeKey(key, wanted.get(key))] : []
  const keyAt = new Map(lines.map(({index, key}) => [index, key]))
  const kept = (written ? written.split('\n') : []).flatMap((text, index) => {
    const key = keyAt.get(index)
    return key !== undefined && changed.has(key) ? anew(key) : text
  })
  return kept.concat([...pending].flatMap(anew))
}

export function isWritableKey(key: string): boolean {
  return /^\w\S*$/.test(key)
}

function writeKey(key: string, value: unknown): string {
  if (!isWritableKey(key)) {
    throw new Error(
      `Cannot write the key ${quote(key)} in a keyed block, expected an ASCII letter, a digit or \`_\` first, and no white space`
    )
  }
  return value === true ? `@${key}` : `@${key} ${toJsonText(value)}`
}
