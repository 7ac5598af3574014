/**
 * Carrying makes a change of the source in its translation too, where that needs no translator. It is a three-way
 * merge of the old source, the new source and the translation, which gives up at the first doubt.
 *
 * Prose is cut into its words and its literals: addresses, inline code, formulas and tags. The words of the two
 * sources must be the same. Each literal that changed is then looked up in the translation, letter for letter and in
 * any order, and replaced. Code and data are merged line by line, if the source and the translator changed different
 * lines. The result is always the translation's own words with literals or lines of the new source.
 */

import {readYaml} from '../../yaml/read.js'
import {type BlockPage, isHeading, isKey, isYamlKey} from '../page/block.js'
import {splitTitle} from '../page/fences.js'
import {headingId} from '../page/identity.js'
import {findLiterals, wordsAround} from '../page/literals.js'
import {meansTheSame} from '../page/meaning.js'
import {readToml} from '../page/toml-block.js'
import {mergeLines} from './lines.js'
import {replaceLiterals} from './literals.js'
import {holdsProse, proseOfTags} from './tags.js'
import {mergeValue, type Versions} from './versions.js'

const lineKinds = new Set(['code', 'math', 'esm', 'expr', 'raw'])

/**
 * The translation `local` of `was`, made right for `now`; or nothing if that needs a person. `kind` is the kind of
 * the block, and `page` tells how to parse it.
 */
export function carryChange(
  page: BlockPage,
  kind: string,
  was: string,
  now: string,
  local: string
): string | undefined {
  const versions = {was, now, local}
  if (!was || !now || !local) return undefined
  if (lineKinds.has(kind)) return mergeLines(versions)
  if (isHeading({kind})) return carryHeading(page, versions)
  if (kind === 'title') return carryTitle(page, versions)
  const carried = carryProse(page, kind, versions)
  if (isKey({kind}) || kind === 'data') return ifValid(kind, carried ?? mergeLines(versions, isWordlessData))
  return carried ?? (kind === 'html' ? carryHtml(versions) : undefined)
}

function carryProse(page: BlockPage, kind: string, {was, now, local}: Versions): string | undefined {
  const [before, after] = [findLiterals(was), findLiterals(now)]
  if (before.length !== after.length) return undefined
  const isSame = sayTheSame(page, kind, wordsAround(was, before), wordsAround(now, after))
  return isSame ? replaceLiterals(local, before, after) : undefined
}

const typographic = /[‘’“”–—…]/g

function sayTheSame(page: BlockPage, kind: string, was: string, now: string): boolean {
  const isRetyped = String(was.match(typographic)) !== String(now.match(typographic))
  const [left, right] = isRetyped ? [withPlainPunctuation(was), withPlainPunctuation(now)] : [was, now]
  // Indentation may have a meaning, as in YAML, so only the parser may overlook white space.
  if (left === right) return true
  // Most changes are of words, which shows without parsing.
  const letters = (text: string): string => text.normalize().replace(/&#?\w+;|[^a-z\d]/gi, '')
  const hasReferences = /&#?\w+;/.test(left + right)
  return (hasReferences || letters(left) === letters(right)) && meansTheSame(page, kind, left, right)
}

function withPlainPunctuation(text: string): string {
  return text
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replaceAll('…', '...')
    .replace(/\s?(?:[–—]|-{2,3})\s?|\s-\s/g, '-')
}

function splitHeading(text: string): {level: string; words: string; id: string; rest: string} | undefined {
  const [, hashes, line, rest = ''] = /^(#{1,6})[ \t]+(.*)([\s\S]*)$/.exec(text) ?? []
  const [, underlined, rule] = hashes ? [] : (/^(.+)\n {0,3}(=|-)[=-]*[ \t]*$/.exec(text) ?? [])
  const title = (line?.replace(/[ \t]#+[ \t]*$/, '') ?? underlined)?.trimEnd()
  if (title === undefined) return undefined
  const id = headingId.exec(title)?.[0] ?? ''
  return {
    level: hashes ?? (rule === '=' ? '#' : '##'),
    words: title.slice(0, title.length - id.length),
    id: id.trim(),
    rest
  }
}

function carryHeading(page: BlockPage, versions: Versions): string | undefined {
  const [was, now, local] = [versions.was, versions.now, versions.local].map(splitHeading)
  if (!was || !now || !local) return undefined
  const level = mergeValue(was.level, now.level, local.level)
  const id = mergeValue(was.id, now.id, local.id)
  const words = carryProse(page, 'p', {was: was.words, now: now.words, local: local.words})
  if (level === undefined || id === undefined || words === undefined) return undefined
  if (level === local.level && id === local.id && words === local.words) return versions.local
  return `${level} ${words}${id && ` ${id}`}${local.rest}`
}

function carryTitle(page: BlockPage, versions: Versions): string | undefined {
  const [was, now, local] = [splitTitle(versions.was), splitTitle(versions.now), splitTitle(versions.local)]
  const nameOf = ({before}: typeof was): string => before.replace(/[\s[\]:!]/g, '')
  // Where the source has no title, the translation's is the name of the container in its language.
  if (nameOf(was) !== nameOf(now) && !was.title && local.title) return undefined
  const title = carryProse(page, 'p', {was: was.title, now: now.title, local: local.title})
  const [before, after] = (['before', 'after'] as const).map((side) =>
    mergeValue(was[side].trimEnd(), now[side].trimEnd(), local[side].trimEnd())
  )
  if (title === undefined || before === undefined || after === undefined) return undefined
  const isBracketed = before.endsWith('[')
  if (isBracketed !== after.startsWith(']')) return undefined
  return before + (isBracketed || !title ? '' : ' ') + title + after
}

/** A key with its value, an item of a list, or a bracket. */
const dataLine = /^\s*(?:(?:- +)*["']?([\w.$-]+)["']? *(?::(?= |$)|=)|- |(?=[[\]{}]))(.*)$/

/** A new line of YAML or TOML is carried unless it holds prose, which the translator has yet to see. */
function isWordlessData(line: string): boolean {
  const [found, name = '', value = ''] = dataLine.exec(line) ?? []
  return !line.trim() || (found !== undefined && !holdsProse(name, value))
}

function ifValid(kind: string, text: string | undefined): string | undefined {
  if (text === undefined) return undefined
  const isBroken = kind === 'field' ? !readToml(text) : isYamlKey({kind}) && readYaml(text).problem
  return isBroken ? undefined : text
}

/** Lines of HTML may come and go as long as all its words stay. */
function carryHtml(versions: Versions): string | undefined {
  const wordsOf = (text: string): string => {
    const visible = text.replace(/<(script|style)\b[\s\S]*?(?:<\/\1>|$)/gi, '')
    const tags = findLiterals(visible).filter(({type}) => type === 'tag')
    return (
      wordsAround(visible, tags, () => ' ')
        .replace(/\s+/g, ' ')
        .trim() + proseOfTags(tags.map(({text}) => text))
    )
  }
  return wordsOf(versions.was) === wordsOf(versions.now) ? mergeLines(versions) : undefined
}
