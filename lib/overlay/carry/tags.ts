import {type Replacement, withReplacements} from '../../text/replace.js'
import {attributePattern, nameOfTag} from '../page/literals.js'
import {mergeLines} from './lines.js'
import {mergeValue, type Versions} from './versions.js'

const attributes = new RegExp(attributePattern, 'gy')

const proseName =
  /(?:title|alt|label|description|placeholder|caption|summary|text|tagline|details|message|heading)$/i
const technicalName =
  /^(?:[:@]|v-)|^(?:class(?:Name)?|style|rel|sizes|srcset|sandbox|allow|d|viewBox|transform)$/i

/** Whether the value of an attribute or a key is for people to read, going by its name and by its having words. */
export function holdsProse(name: string, value: string): boolean {
  if (technicalName.test(name) || !/\p{L}/u.test(value)) return false
  if (proseName.test(name)) return true
  const texts = value.trimStart().startsWith('{')
    ? (value.match(/"[^"]*"|'[^']*'|`[^`]*`|>[^<>{}]*</g) ?? [])
    : [value]
  return texts.some((text) => /\p{L}[,.:!?]? [\p{L}\p{N}]|\p{N} \p{L}/u.test(text))
}

interface Attribute {
  name: string
  value: string
  /** As written, without the space before it. */
  text: string
  space: string
  /** The offsets in the tag, from the space before it. */
  start: number
  end: number
}

function attributesOf(tag: string): Map<string, Attribute> {
  const offset = nameOfTag(tag).length
  return new Map(
    Array.from(
      tag.slice(offset).matchAll(attributes),
      ({0: all, 1: space = '', 2: name, 3: value = '', index}) => {
        const text = all.slice(space.length)
        const found = {name: name ?? text, value: value.replace(/^(["'])([\s\S]*)\1$/, '$2'), text, space}
        return [found.name, {...found, start: offset + index, end: offset + index + all.length}]
      }
    )
  )
}

const isProse = ({name, value}: Attribute): boolean => holdsProse(name, value)

export function proseOfTags(tags: readonly string[]): string {
  return tags
    .flatMap((tag) => [...attributesOf(tag).values()].filter(isProse).map(({value}) => value))
    .join('\n')
}

/** What a tag and its translation have in common. */
export function identityOfTag(tag: string): string {
  const kept = [...attributesOf(tag).values()].filter((found) => !isProse(found))
  return `${nameOfTag(tag)} ${kept.map(({name, value}) => `${name}=${value}`).sort()}`
}

/** Makes the source's changes to a tag in the translated tag, attribute by attribute. */
export function mergeTag(versions: Versions): string | undefined {
  const [was, now, local] = [
    attributesOf(versions.was),
    attributesOf(versions.now),
    attributesOf(versions.local)
  ]
  const ownName = nameOfTag(versions.local)
  const name = mergeValue(nameOfTag(versions.was), nameOfTag(versions.now), ownName)
  if (name === undefined || versions.was.endsWith('/>') !== versions.now.endsWith('/>')) return undefined
  const changes: Replacement[] = [{start: 0, end: ownName.length, text: name}]

  for (const old of was.values()) {
    const own = local.get(old.name)
    if (now.has(old.name) || !own) continue
    if (own.value !== old.value) return undefined
    changes.push({...own, text: ''})
  }
  let last = ownName.length
  for (const next of now.values()) {
    const [old, own] = [was.get(next.name), local.get(next.name)]
    last = own?.end ?? last
    if (old?.value === next.value || own?.value === next.value) continue
    const text = mergeAttribute(old, next, own)
    if (text === undefined) return undefined
    changes.push({start: own?.start ?? last, end: last, text: (own ?? next).space + text})
  }
  return withReplacements(versions.local, changes)
}

function mergeAttribute(
  old: Attribute | undefined,
  next: Attribute,
  own: Attribute | undefined
): string | undefined {
  if (old && own && next.value.startsWith('{') && next.value.includes('\n')) {
    const isWordless = (line: string): boolean => !holdsProse(/^\s*(\w+):/.exec(line)?.[1] ?? '', `{${line}}`)
    return mergeLines({was: old.text, now: next.text, local: own.text}, isWordless)
  }
  return old?.value === own?.value && !isProse(next) && !(old && isProse(old)) ? next.text : undefined
}
