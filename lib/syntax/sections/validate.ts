import type {Position} from 'unist'
import {type Grammar, keyLocator} from '../../markers/grammar.js'
import {positionOf} from '../../messages/origin.js'
import {error, type Problem} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Validator} from '../../schemas/schema.js'
import {type CheckedData, lazyLocator, miscasedKeys, validate} from '../../schemas/validate.js'
import type {Page} from '../../suite/feature.js'
import type {Section} from '../../tree/nodes.js'
import {regionsIn} from '../../tree/walk.js'
import {type Attributes, toId} from '../../values/attributes.js'
import type {Task} from '../../values/task.js'
import {type PartCount, partCountFault, partCountOf} from './part-counts.js'

export function* validateSections(page: Page, validator: Validator): Task {
  for (const section of regionsIn(page.tree)) {
    if (section.type !== 'section' || !page.isNew(section)) continue
    const subject = subjectOf(section, page.suite.grammars)
    const {attributes, problems} = yield* validate(validator, subject)
    if (problems.length === 0) problems.push(...miscasedKeys(validator, subject, attributes))
    section.attributes = attributes
    const id = toId(attributes.id)
    if (id !== undefined) section.id = id
    const count = partCountOf(validator, attributes)
    const wrongCount = count && checkParts(section, count, subject, page)
    for (const problem of wrongCount ? [...problems, wrongCount] : problems) page.report(problem, section)
  }
}

function subjectOf(section: Section, grammars: readonly Grammar[]): CheckedData {
  const position = positionOf(section)
  return {
    ruleId: 'section-schema',
    label: labelOf(section.attributes, section.data?.implicit),
    attributes: section.attributes,
    locate: lazyLocator(() => keyLocator(section, grammars), position && firstLine(position, section))
  }
}

export function labelOf({layout}: Attributes, implicit: boolean | undefined): string {
  const kind = typeof layout === 'string' ? `${quote(layout)} section` : 'section'
  return implicit ? `the implicit ${kind}` : `${/^`[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}`
}

function firstLine({start}: Position, section: Section): Position | Position['start'] {
  const length = section.data?.marker?.open.split('\n', 1)[0]?.length
  return length ? {start, end: {line: start.line, column: start.column + length}} : start
}

function checkParts(
  section: Section,
  count: PartCount,
  subject: CheckedData,
  page: Page
): Problem | undefined {
  const parts = Math.max(1, section.children.filter((child) => child.type === 'part').length)
  const reason = partCountFault(parts, count, subject.label)
  if (reason === undefined) return undefined
  const splits = page.suite.grammars.some((grammar) => grammar.name === 'part') || parts > 1
  return error(
    'part-count',
    splits ? reason : `${reason}; separators need \`remarkParts\``,
    subject.locate(['layout'])
  )
}
