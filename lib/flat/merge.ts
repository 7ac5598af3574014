import {type ChangeObject, diffArrays} from 'diff'
import {decodeString} from 'micromark-util-decode-string'

/** A placeholder, a character reference, a word, the hashes of a heading, an escape, spaces, or any other character. */
const token = /\\?\{\\?\{[^{}\n]*\}\}|&#?\w+;|[\p{L}\p{M}\p{N}]+|#+|\\[!-/:-@[-`{-~]|[\t ]+|./gsu
const word = /^[\p{L}\p{N}]/u

/** A diff takes time by the square of its edits. Beyond this many, the caller serialises the node. */
const maxEditLength = 2000

/**
 * Makes a change to a node in the author's own spelling of it, by a three-way merge. `before` and `after` are what the
 * serialiser makes of the node as it was parsed and as it is now, so they differ in the change alone. The tokens of
 * `before` are matched with those of `written`, whichever of the two escapes them, and the change is made there.
 * Returns nothing if `written` lacks what has to change, as an underlined heading lacks hashes.
 */
export function merge(written: string, before: string, after: string): string | undefined {
  if (before === after) return written
  if (before === written) return after
  const [own = [], old = [], wanted = []] = [written, before, after].map(
    (text): string[] => text.match(token) ?? []
  )
  const places = match(old, own)
  const edits = diffArrays(old, wanted, {maxEditLength})
  if (!places || !edits) return undefined

  // The extra entry takes what is added at the very end.
  const result = [...own, ''].map((kept) => ({added: '', kept}))
  let index = 0
  let removedAt: number | undefined
  for (const {added, removed, value} of joinEdits(edits)) {
    if (added) {
      const entry = result[removedAt ?? placeBetween(places[index - 1], places[index], old[index]) ?? -1]
      if (!entry) return undefined
      entry.added += value.join('')
      continue
    }
    removedAt = removed ? places[index] : undefined
    for (const place of removed ? places.slice(index, index + value.length) : []) {
      const entry = result[place ?? -1]
      if (!entry) return undefined
      entry.kept = ''
    }
    index += value.length
  }
  return result.map(({added, kept}) => added + kept).join('')
}

type Edit = Pick<ChangeObject<string[]>, 'added' | 'removed' | 'value'>

/**
 * A diff may match the space after a placeholder with one inside its value, where the author's text can have several
 * spaces or none. So an addition that ends as the common text before it does is moved above that text.
 */
function joinEdits(edits: Edit[]): Edit[] {
  const joined: Edit[] = []
  for (const edit of edits) {
    const common = joined.length > 1 ? joined.at(-1) : undefined
    const size = common && !common.added && !common.removed ? common.value.length : 0
    if (common && size > 0 && edit.added && edit.value.slice(-size).join('') === common.value.join(''))
      joined.splice(-1, 0, {...edit, value: [...common.value, ...edit.value.slice(0, -size)]})
    else joined.push(edit)
  }
  return joined
}

/** For each token of `old`, the index of the token of `own` that says the same. */
function match(old: string[], own: string[]): (number | undefined)[] | undefined {
  const edits = diffArrays(old.map(decodeString), own.map(decodeString), {maxEditLength})
  let index = 0
  return edits?.flatMap(({added, removed, value}) => {
    const places = added ? [] : value.map((_, count) => (removed ? undefined : index + count))
    if (!removed) index += value.length
    return places
  })
}

/** The author may have more between two tokens, as in `(<a.png>)`. Added text then stays with the word that it touches. */
function placeBetween(left: number | undefined, right: number | undefined, next = ''): number | undefined {
  return left === undefined || (right !== undefined && word.test(next)) ? right : left + 1
}
