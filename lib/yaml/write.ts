import type {Node} from 'yaml'
import {yamlLibrary} from '#yaml'
import {type Attributes, asWritten, toId} from '../values/attributes.js'
import {toJson, toJsonText} from '../values/json.js'
import {parseYaml, readYaml} from './read.js'

const format = {lineWidth: 0}

/** YAML for attributes. Keys that have not changed since `written` keep their spelling and comments. */
export function writeYaml(attributes: Attributes, written?: string, id?: string): string {
  const wanted = {...toJson(asWritten(attributes))}
  if (id !== undefined && id !== toId(attributes.id)) wanted.id = id
  const before = written === undefined ? undefined : readYaml(written).value
  if (written === undefined || !before)
    return new (yamlLibrary().Document)(toNode(wanted)).toString(format).slice(0, -1)

  const changed = Object.keys({...before, ...wanted}).filter(
    (key) =>
      Object.hasOwn(before, key) !== Object.hasOwn(wanted, key) ||
      toJsonText(before[key]) !== toJsonText(wanted[key])
  )
  if (changed.length === 0) return written
  try {
    const document = parseYaml(written)
    for (const key of changed) {
      if (Object.hasOwn(wanted, key)) document.set(key, toNode(wanted[key]))
      else document.delete(key)
    }
    const edited = document.toString(format).slice(0, -1)
    if (toJsonText(readYaml(edited).value) === toJsonText({...pick(before, wanted), ...wanted})) return edited
  } catch {
    // An alias has lost its anchor.
  }
  return writeYaml(wanted)
}

/** A key that is really `<<` gets quotes, or it would be read back as a merge. */
function toNode(value: unknown): Node {
  const node = new (yamlLibrary().Document)().createNode(value)
  yamlLibrary().visit(node, {
    Pair(_, {key}) {
      if (yamlLibrary().isScalar(key) && key.value === '<<') key.type = 'QUOTE_DOUBLE'
    }
  })
  return node
}

/** The keys of `before` that remain, in their order. */
function pick(before: Attributes, wanted: Attributes): Attributes {
  return Object.fromEntries(Object.entries(before).filter(([key]) => Object.hasOwn(wanted, key)))
}
