import {error, type Problem} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {isRecord} from '../../schemas/json.js'
import {readYamlValue} from '../../schemas/yaml.js'
import {firstKey, inPlace, splitAtFence} from '../text.js'

/** A clean text's front matter, if it has keys, and the text with blank lines in its place. */
export function takeVars(text: string): {body: string; vars?: object; problem?: Problem} {
  const [opening, language = ''] = /^---[^\S\n]*(?:([a-z]+)[^\S\n]*)?\n/i.exec(text) ?? []
  const split = opening && splitAtFence(text)
  if (!split) return {body: text}
  const body = inPlace(split.body, text)
  if (!/^(?:ya?ml|json|)$/i.test(language)) {
    const reason = `Unexpected front matter in ${quote(language)}, which is never run, expected YAML or JSON`
    return {body, problem: error('yaml-syntax', reason, {line: 1, column: 1})}
  }
  const {value, problem} = readYamlValue(split.yaml, firstKey, {timestamps: true})
  if (problem) return {body, problem}
  if (isRecord(value)) return {body, ...(Object.keys(value).length > 0 && {vars: value})}
  // Two rules around something else may hold segments.
  return {body: text}
}
