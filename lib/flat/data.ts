import type {Nodes} from 'mdast'
import {yamlLibrary} from '#yaml'
import {escapeMacros, usesMacros} from '../syntax/data/macros.js'
import {yamlOf} from '../syntax/sections/grammar.js'
import {isRegion, type Section} from '../tree/nodes.js'
import {type Attributes, asWritten} from '../values/attributes.js'
import {toJsonText} from '../values/json.js'
import {parseYaml, readYaml} from '../yaml/read.js'
import {writeYaml} from '../yaml/write.js'
import {fieldsOf, spellingOf} from './spelling.js'

/**
 * A copy of front matter, a section or a JSON segment, with its data as it is to be written. Every macro has been
 * expanded by now, so what looks like one is text from a file or an escape, which `escapesMacros` keeps as text.
 */
export function withFinalData(node: Nodes, escapesMacros: boolean): Nodes {
  const escaped = <Value>(value: Value): Value =>
    escapesMacros && usesMacros(value) ? escapeMacros(value) : value
  if (node.type === 'yaml') {
    const written: string = JSON.parse(spellingOf(node)?.fields ?? '{}').value ?? node.value
    const value = (written !== node.value || written.includes('${')) && readYaml(node.value).value
    return value ? {...node, value: withValues(written, escaped(value))} : node
  }
  if (!isRegion(node)) return node
  if (node.type === 'section') return sectionWithFinalData(node, escaped)
  return node.data?.value === undefined
    ? node
    : {...node, data: {...node.data, value: escaped(node.data.value)}}
}

function sectionWithFinalData(section: Section, escaped: (value: Attributes) => Attributes): Section {
  const {marker, loaded} = section.data ?? {}
  // The values of a keyed block that came from files are written as their paths.
  const own = Object.entries(asWritten(section.attributes)).map(([key, value]) => [
    key,
    loaded && key in loaded ? null : value
  ])
  const node = {...section, attributes: {...escaped(Object.fromEntries(own)), ...loaded}}
  const yaml = yamlOf(section)
  if (!marker || yaml === undefined || fieldsOf(node) === spellingOf(node)?.fields) return node
  return {
    ...node,
    data: {...node.data, marker: {...marker, open: `---\n${withValues(yaml, node.attributes)}\n---`}}
  }
}

/** YAML that says `wanted`. Only the lines of the changed keys are written anew, unless the others then read differently. */
function withValues(written: string, wanted: Attributes): string {
  const {isMap, isNode, isScalar} = yamlLibrary()
  const before = readYaml(written).value ?? {}
  const {contents} = parseYaml(written)
  let text = written
  for (const {key, value} of isMap(contents) ? contents.items.toReversed() : []) {
    if (!isScalar(key) || !isNode(value) || !key.range || !value.range) continue
    const name = String(key.value)
    if (toJsonText(before[name]) === toJsonText(wanted[name])) continue
    const end = written.slice(0, value.range[1]).trimEnd().length
    text = text.slice(0, key.range[0]) + writeYaml({[name]: wanted[name]}) + text.slice(end)
  }
  return toJsonText(readYaml(text).value) === toJsonText(wanted) ? text : writeYaml(wanted, written)
}
