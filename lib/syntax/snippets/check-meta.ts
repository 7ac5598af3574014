import {positionOf} from '../../messages/origin.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Validator} from '../../schemas/schema.js'
import {type CheckedData, lazyLocator, validate} from '../../schemas/validate.js'
import type {Page} from '../../suite/feature.js'
import {uuidOf} from '../../tree/headings.js'
import type {MetaBlock} from '../../tree/nodes.js'
import type {Task} from '../../values/task.js'
import {yamlLocator} from '../../yaml/read.js'
import {placeOf} from './find-section.js'
import {yamlOfMeta} from './meta-grammar.js'
import type {PageIndex} from './page-index.js'
import {metasIn} from './sections.js'
import type {Scan} from './site.js'

export function* validateMeta(page: Page, block: MetaBlock, validator: Validator): Task {
  const subject = {
    ruleId: 'meta-schema',
    label: 'a meta block',
    attributes: block.attributes,
    locate: locatorOf(block)
  }
  const {attributes, problems} = yield* validate(validator, subject)
  block.attributes = attributes
  for (const problem of problems) page.report(problem, block)
}

/** The page's own uuids must each name one section. */
export function checkUuids(page: Page, pageIndex: PageIndex, {byUuid}: Scan): void {
  const firsts = new Map<string, MetaBlock>()
  for (const {block, heading} of metasIn(page.tree)) {
    if (!Object.hasOwn(block.attributes, 'uuid')) continue
    const place = () => locatorOf(block)(['uuid'])
    const uuid = uuidOf(block.attributes)
    if (uuid === undefined || !heading) {
      const reason = heading
        ? `Unexpected ${quote(block.attributes.uuid)} as \`uuid\`, expected a word or a number`
        : 'Unexpected `uuid` in a meta block with no heading above it, so it names no section'
      page.report(warning('meta-uuid', reason, place()))
      continue
    }
    const first = firsts.get(uuid)
    const [other] = pageIndex.elsewhere(byUuid.get(uuid))
    if (!first) firsts.set(uuid, block)
    if (!first && !other) continue
    const where =
      first || !other
        ? `on line ${first?.position?.start.line}, which is the one that counts`
        : `at ${placeOf(other)}`
    page.report({
      ...warning(
        'repeated-uuid',
        `Unexpected uuid ${quote(uuid)} that is also ${where}, expected each uuid once`,
        place()
      ),
      other: first && {reason: 'The first is here', place: first.position}
    })
  }
}

function locatorOf(block: MetaBlock): CheckedData['locate'] {
  const position = positionOf(block)
  const yaml = yamlOfMeta(block)
  const start = position && {line: position.start.line + 1, column: position.start.column}
  return lazyLocator(() => (yaml === undefined || !start ? undefined : yamlLocator(yaml, start)), position)
}
