import {groupBy} from '../../values/group.js'
import {formulaPattern} from '../page/math.js'
import {identityOfTag, mergeTag, nameOfTag, tagPattern} from './tags.js'
import {type Replacement, withReplacements} from './versions.js'

/** A part of prose that a translation takes over letter for letter. */
export interface Literal extends Replacement {
  type: 'code' | 'formula' | 'placeholder' | 'tag' | 'address' | 'label'
}

const patterns: Record<Literal['type'], string> = {
  code: '(?<!`)(?<ticks>`+)(?!`)[\\s\\S]{0,2000}?(?<!`)\\k<ticks>(?!`)',
  formula: formulaPattern.source,
  placeholder: '\\{\\{ *[\\w$.]+ *\\}\\}|\\{[A-Za-z_$][\\w$.]*\\}',
  address: [
    '(?<=\\]\\( ?)(?:<[^<>\\n]*>|(?:\\\\.|[^\\s()\\\\]|\\([^\\s()]*\\))+)',
    '(?<=^\\[[^\\]^\\n]{1,200}\\]: {0,4})\\S+',
    // An address ends at a full-width character, which follows it with no space in Chinese and Japanese.
    '\\bhttps?://[^\\s<>()[\\]"\'`|\\u3000-\\u30FF\\uFF00-\\uFFEF]*[\\w/=#-]'
  ].join('|'),
  tag: tagPattern,
  label: '(?<=\\]\\[)[^[\\]\\n]+(?=\\])|(?<=\\[\\^)[^[\\]\\s]+(?=\\])'
}
const types = Object.keys(patterns) as Literal['type'][]
const anyLiteral = new RegExp(`\\\\.|${types.map((type) => `(?<${type}>${patterns[type]})`).join('|')}`, 'g')

export function findLiterals(text: string): Literal[] {
  return Array.from(text.matchAll(anyLiteral)).flatMap(({0: found, index, groups}) => {
    const type = types.find((name) => groups?.[name] !== undefined)
    return type ? [{type, text: found, start: index, end: index + found.length}] : []
  })
}

/** The text with a stand-in for each literal: by default one character that tells only its type. */
export function wordsAround(
  text: string,
  literals: readonly Literal[],
  standIn = ({type}: Literal): string => String.fromCharCode(0xe000 + types.indexOf(type))
): string {
  return withReplacements(
    text,
    literals.map((literal) => ({...literal, text: standIn(literal)}))
  )
}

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
