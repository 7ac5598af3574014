import {type Problem, warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {jsonFault} from '../../text/json-syntax.js'
import {deepestData, isTooDeep} from '../../values/json.js'

/** An object with a quoted key, or a list of quoted items. Prose such as `["Quoted" link](a.md)` is neither. */
const surelyJson =
  /^\s*(?:(?:\[\s*)?\{\s*(?:"|[“”„‘'][^\r\n]*?[“”’']\s*:)|\[\s*["“”„][^\r\n]*?["“”]\s*(?:,|\]\s*$))/

/** The value of a segment's body if it is JSON, or else a warning if it was most likely meant to be. */
export function readJsonBody(body: string, id: string | undefined): {value?: unknown; problem?: Problem} {
  const refuse = (fault: string): {problem: Problem} => ({
    problem: warning(
      'segment-json',
      `Unexpected invalid JSON in segment ${quote(id)}, so it is read as Markdown: ${fault}`
    )
  })
  const text = body.trim()
  try {
    const value: unknown = JSON.parse(text)
    return isTooDeep(value) ? refuse(`It is nested over ${deepestData} levels deep`) : {value}
  } catch (thrown) {
    const isLink = !text.includes('{') && /\][([:]/.test(text)
    return surelyJson.test(text) && !isLink ? refuse(jsonFault(text, thrown)) : {}
  }
}
