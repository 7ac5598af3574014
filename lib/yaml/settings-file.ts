import {lineAndColumn} from '../messages/problem.js'
import {parseJsonText, withoutComments} from '../text/json-syntax.js'
import type {Attributes} from '../values/attributes.js'
import {readYaml} from './read.js'

/**
 * Reads a schema or a configuration, and throws an error that says where a mistake is.
 *
 * JSON is not just read as YAML, where a comment or a curly quote would silently become part of a key. It may have
 * comments and trailing commas, as editors allow in such files.
 */
export function readSettingsFile(path: string, text: string): Attributes {
  const isJson = /\.jsonc?$/i.test(path) || (!/\.ya?ml$/i.test(path) && /^\s*(?:\{|\/[/*])/.test(text))
  const clean = isJson ? withoutComments(text) : text
  if (isJson) parseJsonText(clean)
  // Valid JSON is YAML too, and the YAML reader also refuses repeated keys and deep nesting.
  const {value, problem} = readYaml(isJson ? clean.replaceAll('\t', ' ') : clean)
  if (!problem) return value
  const reason = isJson
    ? problem.reason.replace('YAML', 'JSON').replace('`key: value` lines', 'an object')
    : problem.reason
  throw new Error(`${reason} at ${lineAndColumn(problem.place)}`)
}
