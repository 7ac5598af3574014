/**
 * `gettext-parser` accepts a file that is cut off, corrupts some escapes, and loses the order of entries, empty
 * contexts and repeats. So a file is first checked line by line and split into entries here. The library then gets
 * a regular text, in which each message has a context of its own.
 */

import {quote} from '../../../messages/wording.js'

/** One entry as it is written. The strings still have their escapes. */
export interface WrittenEntry {
  line: number
  lines: string[]
  comments: string[]
  strings: Map<string, string>
  /** The strings of its `#|` lines. */
  previous: Map<string, string>
  obsolete: boolean
}

const keywordAndRest = /^(msgctxt|msgid_plural|msgid|msgstr(?:\[\d+\])?)?[ \t]*(".*)$/s
const string = /"([^"\\]*(?:\\.[^"\\]*)*)"[ \t]*/sy

/** Throws an error that names the line. `trailer` is the comments after the last entry. */
export function scanEntries(text: string): {entries: WrittenEntry[]; trailer: string} {
  const entries: WrittenEntry[] = []
  let entry = createEntry(1)
  let keyword: string | undefined
  const isComplete = (): boolean => entry.strings.has('msgstr') || entry.strings.has('msgstr[0]')

  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    const line = written.trim()
    if (!line) continue
    const fail = (reason: string): Error => new Error(`Line ${index + 1}: ${reason}`)
    if (/^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/.test(line)) throw fail('It has the markers of an unfinished merge')
    const mark = /^(?:#~\|?|#\|)?/.exec(line)?.[0] ?? ''
    const content = line.slice(mark.length).trimStart()
    const isPrevious = mark.endsWith('|')
    const match = keywordAndRest.exec(content)
    if (!match && !line.startsWith('#'))
      throw fail(`Unexpected ${quote(line)}, expected \`msgid\` or \`msgstr\` and a string in quotes`)
    if (!match && mark === '#~' && /^msg/.test(content)) throw fail('Expected a string in quotes')

    const [, name, rest = ''] = match ?? []
    if (isComplete() && (!match || isPrevious || name === 'msgctxt' || name === 'msgid')) {
      entries.push(entry)
      entry = createEntry(index + 1)
      keyword = undefined
    }
    entry.lines.push(written)
    if (!match) {
      if (!mark || content.startsWith('#')) entry.comments.push(content)
      continue
    }
    const strings = isPrevious ? entry.previous : entry.strings
    if (name && !isPrevious && !mayFollow(name, strings))
      throw fail(`Unexpected \`${name}\`, expected each \`msgid\` to be followed by one \`msgstr\``)
    keyword = name ?? keyword
    const value = joinStrings(rest)
    if (value === undefined)
      throw fail('Unexpected end of a string, or a bare quote in one; is the file cut off?')
    if (!keyword) throw fail('Unexpected string, expected `msgid` or `msgstr` before it')
    strings.set(keyword, (name ? '' : (strings.get(keyword) ?? '')) + value)
    entry.obsolete ||= mark === '#~'
  }

  if (isComplete()) return {entries: [...entries, entry], trailer: ''}
  if (entry.strings.size + entry.previous.size > 0 || entry.comments.some((line) => /^#[.:,]/.test(line)))
    throw new Error(`Line ${entry.line}: Unexpected entry without \`msgstr\`; is the file cut off?`)
  return {entries, trailer: entry.lines.join('\n')}
}

function createEntry(line: number): WrittenEntry {
  return {line, lines: [], comments: [], strings: new Map(), previous: new Map(), obsolete: false}
}

function mayFollow(keyword: string, before: ReadonlyMap<string, string>): boolean {
  if (before.has(keyword)) return false
  return keyword === 'msgctxt' ? before.size === 0 : keyword === 'msgid' || before.has('msgid')
}

/** The content of the strings on one line, or nothing if the line holds anything else. */
function joinStrings(text: string): string | undefined {
  let joined = ''
  string.lastIndex = 0
  while (string.lastIndex < text.length) {
    const match = string.exec(text)
    if (!match) return undefined
    joined += match[1]
  }
  return joined
}

const controls: Record<string, string> = {a: '\u0007', b: '\b', f: '\f', v: '\v', "'": "'", '?': '?'}

/** Leaves only the escapes that the library reads rightly. An unknown one, such as Markdown's `\*`, stays as written. */
export function withPlainEscapes(text: string, charset: string): string {
  if (!text.includes('\\')) return text
  return text.replace(/((?:\\[0-7]{1,3}|\\x[\da-f]{1,2})+)|\\(.)/gis, (all, codes?: string, letter = '') => {
    if (!codes) return '"\\nrt'.includes(letter) ? all : (controls[letter] ?? `\\${all}`)
    const bytes = codes
      .split('\\')
      .slice(1)
      .map((code) => (/^x/i.test(code) ? Number.parseInt(code.slice(1), 16) : Number.parseInt(code, 8)))
    return escapeString(new TextDecoder(charset).decode(Uint8Array.from(bytes)))
  })
}

export const escapeString = (text: string): string =>
  text.replace(/["\\\n\r\t]/g, (character) => JSON.stringify(character).slice(1, -1))
