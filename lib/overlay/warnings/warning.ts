import type {Position} from 'unist'
import {type Problem, warning} from '../../messages/problem.js'
import type {Range} from '../../text/positions.js'
import {type Edit, settle} from '../edits/edit.js'
import {isInPage} from '../page/block.js'

/** The warnings that an edit can earn, and silence with `allow`. */
export const editRules = [
  'overlay-lost-link',
  'overlay-lost-code',
  'overlay-lost-placeholder',
  'overlay-unclosed',
  'overlay-literal-emphasis',
  'overlay-extra-cell',
  'overlay-dead-link',
  'overlay-older-copy'
] as const

export interface EditWarning {
  ruleId: (typeof editRules)[number]
  reason: string
  edit: Edit
}

/** Leaves out the warnings that their edits allow, and places each other at its block in the source. */
export function toProblems(warnings: readonly EditWarning[], locate: (range: Range) => Position): Problem[] {
  return warnings.flatMap(({ruleId, reason, edit: {allow, blocks, place}}) => {
    if (allow?.includes(ruleId)) return []
    const anchor = place && settle(place).anchor
    const block = [...blocks, anchor, place?.parent].find((other) => other && isInPage(other))
    return warning(ruleId, reason, locate([block?.start ?? 0, block?.end ?? 0]))
  })
}
