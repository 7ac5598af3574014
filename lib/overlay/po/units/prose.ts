import {replaceFormulas} from '../../page/math.js'

/** The YAML keys and the attributes whose strings are prose, unless a catalog's header names others. */
export const defaultProse = [
  'alt',
  'caption',
  'description',
  'details',
  'excerpt',
  'heading',
  'label',
  'placeholder',
  'subtitle',
  'summary',
  'tagline',
  'text',
  'title'
]

const codeSpan = /(?<![\\`])(`+)(?!`)[\s\S]{1,2000}?(?<!`)\1(?!`)/g

const notWords = [
  /^(?:::[a-z][\w-]*[[{]|@\[|<<<|--8<--|\[\[toc\]\]|\[toc\]$).*/gim,
  codeSpan,
  /<!--[\s\S]*?-->|<(script|style|pre|code|svg)\b[\s\S]*?(?:<\/\1>|$)/gi,
  /<\/?[A-Za-z](?:"[^"]*"|'[^']*'|\{(?:[^{}]|\{[^{}]*\})*\}|[^<>"'{])*>/g,
  /\{(?:[^{}]|\{[^{}]*\})*\}/g,
  /\]\([^()]*(?:\([^()]*\)[^()]*)*\)|\]\[[^[\]]*\]|\[\^[^[\]]*\]|\bhttps?:\/\/\S+|&#?\w+;/g
]

/** Whether Markdown has letters outside its code, formulas, tags, expressions and addresses. */
export function hasWords(text: string): boolean {
  if (/^\p{L}+[ ,]/u.test(text)) return true
  const rest = notWords.reduce((left, pattern) => left.replace(pattern, ' '), text)
  return /\p{L}/u.test(replaceFormulas(rest, () => ' '))
}

const unspaced = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u3000-\u303F\uFF00-\uFFEFー]/u

/** Other tools give these lines a meaning: MkDocs' notes, template tags, definition lists, a tag by itself, and so on. */
const standsAlone =
  /^\s*(?::{1,}[ \w]|<<<|!!!|\?\?\?|===|--8<--|\$\$|\{%|\{\{[<%]|\{:|\||<\/?[A-Za-z][\w.-]*(?:\s[^<>]*)?>?\s*$)/

/**
 * A paragraph without its wrapping. Hard breaks stay, and so do the breaks around lines that stand alone. A break
 * between two ideographs is no space, so `between` takes its place.
 */
export function onOneLine(text: string, between = ''): string {
  if (!text.includes('\n')) return text.trim()
  // A comment in an expression ends with its line.
  if (/\{[^}]*(?<!:)\/\/[^}]*\n/.test(text)) return text.trim()
  const lines = text.trim().split('\n')
  return lines.reduce((joined, line, index) => {
    const above = lines[index - 1] as string
    if (standsAlone.test(above) || standsAlone.test(line) || /(?: {2}|(?<!\\)(?:\\\\)*\\)$/.test(above))
      return `${joined}\n${line}`
    const [left, right] = [joined.replace(/[ \t]+$/, ''), line.replace(/^[ \t]+/, '')]
    return left + (unspaced.test(left.slice(-1)) && unspaced.test(right.charAt(0)) ? between : ' ') + right
  })
}
