import type {Point} from 'unist'
import {error} from '../../../messages/problem.js'
import {quote} from '../../../messages/wording.js'
import {knownKeys} from '../../../schemas/known-keys.js'
import type {Validator} from '../../../schemas/schema.js'
import {type CheckedData, lazyLocator, validate} from '../../../schemas/validate.js'
import type {Attributes} from '../../../values/attributes.js'
import {isRecord} from '../../../values/json.js'
import {runNow} from '../../../values/task.js'
import {yamlLocator} from '../../../yaml/read.js'
import {partCountFault, partCountOf} from '../part-counts.js'
import {labelOf} from '../validate.js'
import {contentError, type MarkdownContentErrorCode} from './errors.js'
import type {ParsedFrontMatterBlock} from './front-matter.js'
import type {WrittenSection} from './split.js'

export function checkPage(block: ParsedFrontMatterBlock, validator: Validator, label: string): Attributes {
  const locate = locatorOf(block.yaml, {line: 1, column: 1})
  const subject = {ruleId: 'page-schema', label, attributes: block.frontMatter, locate}
  return check(validator, subject, 'INVALID_PAGE_FRONT_MATTER', 'sections')
}

export function checkSection(
  {block, start, parts}: WrittenSection,
  validator: Validator,
  implicit: Attributes
): Attributes {
  const code = block ? 'INVALID_SECTION_FRONT_MATTER' : 'INVALID_IMPLICIT_SECTION'
  const attributes = block?.attributes ?? structuredClone(implicit)
  const label = labelOf(attributes, !block)
  const locate = locatorOf(block?.yaml, start)
  const keys = check(validator, {ruleId: 'section-schema', label, attributes, locate}, code, 'parts')
  const count = partCountOf(validator, keys)
  const reason = count && partCountFault(parts.length, count, label)
  if (reason)
    throw contentError(code, [{...error('part-count', reason, locate(['layout'])), keys: ['parts']}])
  return {...keys, parts}
}

/** Makes a function that tells whether a word is `layout`, or a key that the schema names. */
export function keyTester(validator: Validator): (key: string) => boolean {
  let known: Set<string> | undefined
  return (key) => {
    const shape = validator.shape()
    known ??= new Set(isRecord(shape) ? knownKeys(shape, {}, []) : [])
    return key.toLowerCase() === 'layout' || known.has(key)
  }
}

function locatorOf(yaml: string | undefined, fence: Point): CheckedData['locate'] {
  return lazyLocator(() => (yaml ? yamlLocator(yaml, {...fence, line: fence.line + 1}) : undefined), fence)
}

/** `reserved` is the key that the result adds, which would overwrite one of the author's. */
function check(
  validator: Validator,
  subject: CheckedData,
  code: MarkdownContentErrorCode,
  reserved: string
): Attributes {
  const {attributes, problems} = runNow(validate(validator, subject), 'an asynchronous schema')
  if (problems.length > 0) throw contentError(code, problems)
  if (Object.hasOwn(attributes, reserved) && Object.hasOwn(subject.attributes, reserved)) {
    const reason = `Unexpected key ${quote(reserved)} in ${subject.label}, where the parser puts the ${reserved}`
    throw contentError(code, [
      {...error(subject.ruleId, reason, subject.locate([reserved])), keys: [reserved]}
    ])
  }
  return attributes
}
