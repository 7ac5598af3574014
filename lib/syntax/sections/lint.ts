import {
  type Check,
  damaged,
  hasKey,
  inLines,
  isKey,
  isRule,
  isSubheading,
  keysAsText
} from '../../markers/damage.js'
import type {Prose} from '../../markers/prose.js'
import {quote} from '../../messages/wording.js'
import {escapePattern} from '../../text/pattern.js'
import {regionsIn} from '../../tree/walk.js'
import {separatorOf} from '../parts/lint.js'
import {yamlOf} from './grammar.js'
import {partCounts} from './part-counts.js'

/** Under a paragraph, the opening `---` has made that a heading. */
function isBetweenFences({node, previous, next, lines}: Prose): boolean {
  if (!lines.every(({text}) => isKey(text))) return false
  if (!isSubheading(node))
    return lines.length > 1 && isRule(next) && (isRule(previous) || isSubheading(previous))
  const isUnderlined = node.position?.end.line !== lines.at(-1)?.place.end.line
  return isRule(previous) || (isUnderlined && isSubheading(previous))
}

const sectionAsText = keysAsText(
  'section',
  (prose) => hasKey(prose, /^layout:\s+[\w-]+(?:$|\s+[\w-]+:)/) || isBetweenFences(prose)
)

/** Prettier adds a blank line under the opening `---`, and takes the indent from nested keys. */
const flattenedKeys: Check = ({tree}) =>
  regionsIn(tree).flatMap((region) => {
    const yaml = region.type === 'section' ? (yamlOf(region) ?? '') : ''
    const key = /^( *)([\w.-]+:(?: [>|][+-]?)?)\n\1[\w.-]+:/m.exec(yaml)
    if (!key || !yaml.startsWith('\n') || !region.position) return []
    const {line, column} = region.position.start
    const place = {line: line + yaml.slice(0, key.index).split('\n').length, column}
    return damaged(`${quote(key[2])} with nothing in it`, 'the keys below it indented, or in `{…}`', place)
  })

/** An author may mean `\|||` too, but hardly in a section whose layout then has nothing to arrange. */
const escapedSeparators: Check = (subject) => {
  const separator = separatorOf(subject.grammars)
  if (!separator) return []
  const unsplit = new Set<unknown>(
    regionsIn(subject.tree).flatMap((region) =>
      region.type === 'section' && (partCounts.get(region.attributes.layout)?.min ?? 1) > 1
        ? region.children
        : []
    )
  )
  const pattern = new RegExp(`^\\\\${escapePattern(separator)}$`)
  return inLines(pattern, (_line, _found, {node}) => unsplit.has(node))(subject)
}

export const sectionChecks = [sectionAsText, flattenedKeys, escapedSeparators]
