// Markers of one line that were escaped, joined with other lines, or pulled into a list or a table.
import {toString as textOf} from 'mdast-util-to-string'
import {escapePattern} from '../markers/grammar.js'
import {quote} from '../messages/wording.js'
import {regionsIn} from '../regions/outline.js'
import type {Suite} from '../suite/feature.js'
import {type Check, damaged} from './damage.js'
import type {Prose} from './prose.js'

export function inLines(
  pattern: RegExp,
  isSuspect?: (line: string, found: string, prose: Prose) => boolean
): Check {
  return ({prose}) =>
    prose.flatMap((one) =>
      one.lines.flatMap(({text, place}) => {
        const found = pattern.exec(text)?.[0]
        if (found === undefined || isSuspect?.(text, found, one) === false) return []
        return damaged(
          `${quote(found)} as text`,
          'this marker on a line of its own, with no backslash',
          place
        )
      })
    )
}

function separatorOf({grammars}: Suite): string {
  const part = grammars.find(({name}) => name === 'part')
  return part?.write?.({type: 'part', attributes: {}, children: []})?.open ?? '|||'
}

export const joinedSeparators: Check = (subject) => {
  const separator = separatorOf(subject.suite)
  // A word or a dash in the middle of a line is just prose.
  if (separator.length < 2 || /[\p{L}\p{N}-]/u.test(separator)) return []
  const isSuspect = (line: string): boolean =>
    line !== separator && !line.replaceAll(separator, '').includes('|')
  return inLines(new RegExp(`(?<!\\S)${escapePattern(separator)}(?!\\S)`), isSuspect)(subject)
}

/** An author may mean `\|||` too, but hardly in a section whose layout then has nothing to arrange. */
export const escapedSeparators: Check = (subject) => {
  const unsplit = new Set<unknown>(
    regionsIn(subject.tree).flatMap((region) =>
      region.type === 'section' && /column|grid|steps/.test(String(region.attributes.layout))
        ? region.children
        : []
    )
  )
  const pattern = new RegExp(`^\\\\${escapePattern(separatorOf(subject.suite))}$`)
  return inLines(pattern, (_line, _found, {node}) => unsplit.has(node))(subject)
}

/** `±name` twice in running text, once at the start or the end of a paragraph, or as a table's row. */
export const joinedSegments: Check = (subject) => {
  const counts = new Map<string, number>()
  for (const {node} of subject.prose) {
    for (const [found] of textOf(node).matchAll(/(?<!\S)±[\p{L}_$][\p{L}\p{N}_$.-]*(?!\S)/gu))
      counts.set(found, (counts.get(found) ?? 0) + 1)
  }
  return inLines(/^±\S+|(?<!\S)±\S+$/, (line, found, {node, lines}) => {
    const isAtEdge = line.startsWith(found) ? line === lines[0]?.text : line === lines.at(-1)?.text
    return isAtEdge && (counts.get(found) ?? 0) > 1 && (line !== found || node.type === 'tableCell')
  })(subject)
}

export const typedAsText: Check = (subject) => {
  const isMultidoc = subject.suite.grammars.some(({name}) => name === 'multidoc')
  return inLines(isMultidoc ? /^\\?--- \w+|(?<=\s)--- \w+(?=$| \w+:)/ : /(?<!\S)\\?---![\w-]+/)(subject)
}

/** A name may hold spaces, so a marker that was joined with its text is still one. */
export const swallowedBodies: Check = ({tree}) =>
  regionsIn(tree).flatMap((region) => {
    const open = region.data?.marker?.open ?? ''
    const isEmpty = region.type === 'rawBlock' ? region.value.trim() === '' : region.children.length === 0
    if (!isEmpty || !/^---![^\s[]+ +[^\s[]/.test(open)) return []
    return damaged(`${quote(open)} with no text under it`, 'a line break after the marker', region.position)
  })
