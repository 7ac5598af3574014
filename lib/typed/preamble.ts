import type {Point} from 'unist'
import {readTime} from '../markers/multidoc.js'
import {error} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {Attributes} from '../regions/nodes.js'
import {isRecord} from '../schemas/json.js'
import {parseYaml, readYaml, readYamlValue, type YamlResult} from '../schemas/yaml.js'

const options = {timestamps: true}

/** A multidoc's preamble: YAML with its timestamps, where a time at the top level needs no seconds. */
export function readPreamble(text: string, start: Point = {line: 1, column: 1}): YamlResult<Attributes> {
  const {value, problem} = readYamlValue(text, start, options)
  if (problem) return {problem}
  if (!isRecord(value) || value instanceof Date) return readYaml(text, start)

  const tag =
    text.includes('!') && parseYaml(text, options).warnings.find(({code}) => code === 'TAG_RESOLVE_FAILED')
  if (tag) {
    const lines = text.slice(0, tag.pos[0]).split('\n')
    const place = {line: start.line + lines.length - 1, column: start.column + (lines.at(-1)?.length ?? 0)}
    return {
      problem: error(
        'yaml-syntax',
        `Unexpected YAML tag ${quote(text.slice(...tag.pos))}, expected plain data`,
        place
      )
    }
  }
  const timed = Object.entries(value).map(([key, item]) => [
    key,
    (typeof item === 'string' && readTime(item)) || item
  ])
  return {value: Object.fromEntries(timed)}
}
