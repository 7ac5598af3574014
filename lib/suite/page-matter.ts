import type {Root, Yaml} from 'mdast'
import type {Point} from 'unist'
import {warning} from '../messages/problem.js'
import type {Validator} from '../schemas/schema.js'
import {type CheckedData, lazyLocator, miscasedKeys, validate} from '../schemas/validate.js'
import {firstKey} from '../text/front-matter.js'
import {isContent} from '../tree/walk.js'
import type {Task} from '../values/task.js'
import {hiddenText} from '../yaml/hidden-text.js'
import {readYaml, yamlLocator} from '../yaml/read.js'
import type {Page} from './feature.js'

const top: Point = {line: 1, column: 1, offset: 0}

declare module 'mdast' {
  interface YamlData {
    /** The YAML has no fences, like the preamble of a multidoc. */
    bare?: boolean | undefined
  }
}

/** Where the text of front matter starts. */
export function startOfMatter(node: Yaml | undefined): Point {
  return node?.data?.bare ? (node.position?.start ?? top) : firstKey
}

export function matterNode(tree: Root): Yaml | undefined {
  return tree.children[0]?.type === 'yaml' ? tree.children[0] : undefined
}

/** Fills `page.matter`, once, whichever plugins ask. */
export function readMatter(page: Page): void {
  if (page.matter.isRead || page.matter.value || page.matter.broken) return
  page.matter.isRead = true
  const node = matterNode(page.tree)
  if (!node) {
    const removed = page.host.removedMatter?.(page.file)
    const hidden = removed?.yaml && hiddenText(removed.yaml)
    page.matter.value = removed?.value
    if (hidden) page.report(hidden)
    if (!removed) checkStart(page)
    return
  }
  const read = readYaml(node.value, startOfMatter(node))
  const accepted = read.problem?.ruleId === 'yaml-syntax' && page.host.parsedMatter?.(page.file)
  const {value, problem} = accepted ? {value: accepted, problem: undefined} : read
  Object.assign(page.matter, {value, broken: !value})
  const hidden = node.data?.bare ? undefined : hiddenText(node.value)
  if (hidden) page.report(hidden)
  // Two rules around a line of prose, at the top of a file, look like front matter to every tool.
  if (problem) page.report(problem.ruleId === 'yaml-mapping' ? {...problem, severity: 'warning'} : problem)
}

/** Names the cause where a page has no front matter but its author thinks so. */
function checkStart(page: Page): void {
  const first = page.tree.children.find(isContent)
  if (
    first?.type === 'section' &&
    first.data?.marker?.syntax === 'section' &&
    first.position &&
    !('layout' in first.attributes || 'id' in first.attributes)
  ) {
    const reason =
      'Unexpected blank line or comment above the first `---`, which makes this a section, expected front matter on line 1'
    page.report(warning('front-matter-near-miss', reason, first.position.start))
  } else if (
    first?.position?.start.offset === 0 &&
    /^\uFEFF?---\s+\p{L}[\w-]*[^\S\r\n]?:\s/u.test(String(page.file))
  ) {
    const reason =
      'Unexpected `---` and a key with no closing line, so the page has no front matter, expected a line of only `---` after the last key'
    page.report(warning('front-matter-near-miss', reason, top))
  }
}

export function* validateMatter(page: Page, validator: Validator): Task {
  const node = matterNode(page.tree)
  const {value, broken} = page.matter
  // Broken YAML has its error already.
  if (broken && node && readYaml(node.value).problem?.ruleId === 'yaml-syntax') return
  const yaml = node?.value ?? page.host.removedMatter?.(page.file)?.yaml
  const subject: CheckedData = {
    ruleId: 'page-schema',
    label: value ? 'the front matter' : 'the front matter, which this page does not have',
    attributes: value ?? {},
    locate: lazyLocator(
      () => page.matter.locate ?? (yaml === undefined ? undefined : yamlLocator(yaml, startOfMatter(node))),
      node?.position ?? top
    )
  }
  const {attributes, problems} = yield* validate(validator, subject)
  if (problems.length === 0) problems.push(...miscasedKeys(validator, subject, attributes))
  page.matter.value = attributes
  for (const problem of problems) page.report(problem)
}
