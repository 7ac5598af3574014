import {type Replacement, withReplacements} from '../../text/replace.js'
import {formulaPattern} from './math.js'

/** A JSX expression, with braces nested four deep. */
const braces = [1, 2, 3].reduce((inner) => `\\{(?:[^{}]|${inner})*\\}`, '\\{[^{}]*\\}')
/** Captures the space before an attribute, its name and its value. */
export const attributePattern = `(\\s+)(?:([^\\s=<>/"'{}]+)(?:\\s*=\\s*("[^"]*"|'[^']*'|${braces}|[^\\s"'<>={}]+))?|${braces})`

/** An opening or closing tag of HTML or JSX. */
const tagPattern = `</?[A-Za-z][\\w.-]*(?:${attributePattern.replace(/\((?!\?)/g, '(?:')})*\\s*/?>`

export const nameOfTag = (tag: string): string => /^<\/?[\w.-]+/.exec(tag)?.[0] ?? ''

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
