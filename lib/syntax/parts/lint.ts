import {type Check, inLines} from '../../markers/damage.js'
import type {Grammar} from '../../markers/grammar.js'
import {escapePattern} from '../../text/pattern.js'

export function separatorOf(grammars: readonly Grammar[]): string | undefined {
  const part = grammars.find(({name}) => name === 'part')
  return part?.write?.({type: 'part', attributes: {}, children: []})?.open
}

const joinedSeparators: Check = (subject) => {
  const separator = separatorOf(subject.grammars)
  // A word or a dash in the middle of a line is just prose.
  if (!separator || separator.length < 2 || /[\p{L}\p{N}-]/u.test(separator)) return []
  const isSuspect = (line: string): boolean =>
    line !== separator && !line.replaceAll(separator, '').includes('|')
  return inLines(new RegExp(`(?<!\\S)${escapePattern(separator)}(?!\\S)`), isSuspect)(subject)
}

export const partChecks = [joinedSeparators]
