import {type Replacement, withReplacements} from '../../text/replace.js'
import {groupBy} from '../../values/group.js'
import {findLiterals, type Literal, nameOfTag, wordsAround} from '../page/literals.js'
import {identityOfTag, mergeTag} from './tags.js'

const unwrapped = ({text}: Literal): string => text.replace(/[ \t]*\n\s*/g, ' ')

const keyOf = (literal: Literal): string =>
  `${literal.type} ${literal.type === 'tag' ? identityOfTag(literal.text) : unwrapped(literal)}`

/**
 * Changes the literals of a translation as `before` became `after`. A translation has its own word order, so a
 * literal is known only by its text, and all that share a text must have changed alike.
 */
export function replaceLiterals(local: string, before: Literal[], after: Literal[]): string | undefined {
  const own = findLiterals(local)
  const ownByKey = groupBy(own, keyOf)
  const pairs = before.map((old, index) => ({old, next: after[index] as Literal}))
  const oldByKey = groupBy(pairs, ({old}) => keyOf(old))
  const changes = new Map<Literal, Replacement>()

  for (const [key, group] of oldByKey) {
    const changed = group.filter(({old, next}) => unwrapped(old) !== unwrapped(next))
    const [first] = changed
    if (!first) continue
    const {old, next} = first
    if (group.some((pair) => keyOf(pair.next) !== keyOf(next))) return undefined
    const found = ownByKey.get(key) ?? onlyTagLike(old, before, own)
    // The translator may have made the change already.
    if (!found && ownByKey.has(keyOf(next)) && !oldByKey.has(keyOf(next))) continue
    if (!found || (found.length < group.length && isAlsoInWords(old, local, own))) return undefined

    for (const literal of found) {
      const texts =
        old.type === 'tag'
          ? changed.map((pair) => mergeTag({was: pair.old.text, now: pair.next.text, local: literal.text}))
          : [next.text]
      const [text] = texts
      if (text === undefined || texts.some((other) => other !== text) || changes.has(literal))
        return undefined
      changes.set(literal, {...literal, text})
    }
  }
  return withReplacements(local, [...changes.values()])
}

/** A tag whose attributes the translator has changed is still known if it is the only one of its name. */
function onlyTagLike(old: Literal, before: Literal[], own: Literal[]): Literal[] | undefined {
  const isAlike = ({type, text}: Literal): boolean =>
    type === 'tag' && nameOfTag(text) === nameOfTag(old.text)
  const found = own.filter(isAlike)
  return found.length === 1 && before.filter(isAlike).length === 1 && old.type === 'tag' ? found : undefined
}

/** Whether the translator wrote the literal without its backticks, where it would stay behind. */
function isAlsoInWords(old: Literal, local: string, own: Literal[]): boolean {
  return wordsAround(local, own).includes(old.text.replaceAll('`', '').trim())
}
