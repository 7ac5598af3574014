import {type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {Attributes} from '../regions/nodes.js'
import {asWritten} from './as-written.js'
import {isRecord} from './json.js'
import {knownKeys, valueAt} from './known-keys.js'
import type {Validator} from './schema.js'
import type {Subject} from './validate.js'
import type {Path} from './yaml.js'

const deepest = 8

/** Keys that a lenient schema dropped or ignored, although it knows them in another letter case. */
export function miscasedKeys(validator: Validator, subject: Subject, output: Attributes): Problem[] {
  const input = asWritten(subject.attributes)
  return check(input, [])

  function check(value: unknown, path: Path): Problem[] {
    if (path.length > deepest) return []
    if (Array.isArray(value)) return value.flatMap((item, index) => check(item, [...path, index]))
    if (!isRecord(value)) return []
    let known: string[] | undefined
    return Object.entries(value).flatMap(([key, inner]) => {
      const here = [...path, key]
      if (valueAt(output, here) !== undefined && !/^\p{Lu}/u.test(key)) return check(inner, here)
      known ??= knownKeys(validator.shape(), input, path)
      const meant = known.find((name) => name.toLowerCase() === key.toLowerCase())
      if (meant === undefined || known.includes(key)) return []
      const reason = `Unexpected key ${quote(key)} in ${subject.label}, did you mean ${quote(meant)}?`
      return [warning(subject.ruleId, reason, subject.locate(here))]
    })
  }
}
