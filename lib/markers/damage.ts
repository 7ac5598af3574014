import type {Nodes, Root} from 'mdast'
import {type Place, type Problem, warning} from '../messages/problem.js'
import {quote} from '../messages/wording.js'
import type {Grammar} from './grammar.js'
import type {Prose} from './prose.js'

/** What a check for damaged markers looks at. */
export interface CheckedPage {
  tree: Root
  prose: Prose[]
  /** The grammars that the page was read with. */
  grammars: readonly Grammar[]
}

export type Check = (page: CheckedPage) => Problem[]

export function damaged(found: string, expected: string, place: Place | undefined): Problem {
  return warning(
    'marker-damaged',
    `Unexpected ${found}, probably left by a formatter, expected ${expected}`,
    place
  )
}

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

export const isKey = (text = ''): boolean => /^\p{Ll}[\p{L}\p{N}\\_.-]*:(?:\s|$)/u.test(text)
export const isRule = (node: Nodes | undefined): boolean => node?.type === 'thematicBreak'
export const isSubheading = (node: Nodes | undefined): boolean => node?.type === 'heading' && node.depth === 2

export function keysAsText(what: string, isSuspect: (prose: Prose) => boolean): Check {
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

export function hasKey({node, previous, lines}: Prose, telltale: RegExp): boolean {
  return (isSubheading(node) || isRule(previous)) && lines.some(({text}) => telltale.test(text))
}
