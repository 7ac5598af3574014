import type {Grammar} from '../markers/grammar.js'

/**
 * Where two grammars claim the same line, the earlier one has it, whatever the order of the plugins. A grammar whose
 * markers look like no other's need not be listed. The list is apart from the catalog so that a plugin can be sorted
 * without loading every syntax.
 */
const precedence = [
  'blockdown-matter',
  'multidoc-matter',
  'comment',
  'keyed-prose',
  'segment',
  'blockdown',
  // In a multidoc, `--- meta` is a typed block like any other.
  'multidoc',
  'meta',
  'section',
  'keyed',
  'unlisted',
  // The separator is the user's choice, so it can look like any other marker.
  'part'
]

export function inPrecedence(grammars: readonly Grammar[]): Grammar[] {
  const rankOf = ({name, precedenceName = name}: Grammar): number =>
    precedence.indexOf(precedence.includes(precedenceName) ? precedenceName : 'unlisted')
  return grammars.toSorted((left, right) => rankOf(left) - rankOf(right))
}
