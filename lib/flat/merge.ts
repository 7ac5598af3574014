import {diffArrays} from 'diff'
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
  const result = [...own, '']
  let index = 0
  let removedAt: number | undefined
  for (const {added, removed, value} of edits) {
    if (added) {
      const place = removedAt ?? placeBetween(places[index - 1], places[index], old[index])
      if (place === undefined) return undefined
      result[place] = value.join('') + result[place]
      continue
    }
    removedAt = removed ? places[index] : undefined
    if (removed) {
      for (const place of places.slice(index, index + value.length)) {
        if (place === undefined) return undefined
        result[place] = result[place]?.slice(0, -(own[place]?.length ?? 0)) ?? ''
      }
    }
    index += value.length
  }
  return result.join('')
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
