// Blocks of keys whose `---` lines were taken for rules and for the underlines of headings.
import type {Nodes} from 'mdast'
import {yamlOf} from '../markers/section.js'
import {quote} from '../messages/wording.js'
import {regionsIn} from '../regions/outline.js'
import {type Check, damaged} from './damage.js'
import type {Prose} from './prose.js'

const isKey = (text = ''): boolean => /^\p{Ll}[\p{L}\p{N}\\_.-]*:(?:\s|$)/u.test(text)
const isRule = (node: Nodes | undefined): boolean => node?.type === 'thematicBreak'
const isSubheading = (node: Nodes | undefined): boolean => node?.type === 'heading' && node.depth === 2

function keysAsText(what: string, isSuspect: (prose: Prose) => boolean): Check {
  return ({prose}) =>
    prose
      .filter((one) => isKey(one.lines[0]?.text) && isSuspect(one))
      .map(({node, lines}) =>
        damaged(
          `${node.type} ${quote(lines[0]?.text)}`,
          `the keys of a ${what} between two \`---\` lines`,
          node.position
        )
      )
}

function hasKey({node, previous, lines}: Prose, telltale: RegExp): boolean {
  return (isSubheading(node) || isRule(previous)) && lines.some(({text}) => telltale.test(text))
}

/** Under a paragraph, the opening `---` has made that a heading. */
function isBetweenFences({node, previous, next, lines}: Prose): boolean {
  if (!lines.every(({text}) => isKey(text))) return false
  if (!isSubheading(node))
    return lines.length > 1 && isRule(next) && (isRule(previous) || isSubheading(previous))
  const isUnderlined = node.position?.end.line !== lines.at(-1)?.place.end.line
  return isRule(previous) || (isUnderlined && isSubheading(previous))
}

export const sectionAsText = keysAsText(
  'section',
  (prose) => hasKey(prose, /^layout:\s+[\w-]+(?:$|\s+[\w-]+:)/) || isBetweenFences(prose)
)

export const metaAsText = keysAsText('meta block', (prose) => hasKey(prose, /^uuid:\s+\S+(?:$|\s+[\w-]+:)/))

/** Prettier adds a blank line under the opening `---`, and takes the indent from nested keys. */
export const flattenedKeys: Check = ({tree}) =>
  regionsIn(tree).flatMap((region) => {
    const yaml = region.type === 'section' ? (yamlOf(region) ?? '') : ''
    const key = /^( *)([\w.-]+:(?: [>|][+-]?)?)\n\1[\w.-]+:/m.exec(yaml)
    if (!key || !yaml.startsWith('\n') || !region.position) return []
    const {line, column} = region.position.start
    const place = {line: line + yaml.slice(0, key.index).split('\n').length, column}
    return damaged(`${quote(key[2])} with nothing in it`, 'the keys below it indented, or in `{…}`', place)
  })

export const keyedAsText: Check = ({prose}) =>
  prose.flatMap(({node, previous, lines: [first]}) => {
    const text = first?.text ?? ''
    const isCutOff =
      isSubheading(node) || isRule(previous) || (isSubheading(previous) && /^\S+ \\?["\d[{]/.test(text))
    if (!isCutOff || !/^@\w/.test(text)) return []
    return damaged(`${node.type} ${quote(text)}`, 'the keys of a block under a `---` line', node.position)
  })
