import {quote} from '../messages/wording.js'
import {type Section, toId} from '../regions/nodes.js'
import {asWritten} from '../schemas/as-written.js'
import {toJsonText} from '../schemas/json.js'
import {collect, keysWithFiles, readKeyLines} from './keys.js'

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
