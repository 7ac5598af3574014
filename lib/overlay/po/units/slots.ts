import {yamlLibrary} from '#yaml'
import {parseYaml} from '../../../yaml/read.js'
import {isHeading, isKey, isYamlKey} from '../../page/block.js'
import {splitTitle} from '../../page/fences.js'
import {headingId, ownName} from '../../page/identity.js'
import {hasWords, onOneLine} from './prose.js'

/** A stretch of a block's text that a translation fills, such as a cell of a row or a string of a YAML key. */
export interface Slot {
  kind: string
  start: number
  end: number
  /** What a translator sees: the text without its quotes, escapes and wrapping. */
  source: string
  /** The path of a YAML or TOML string, or the name of an attribute. */
  name?: string
  /** How a YAML string is quoted: `plain`, `single` or `double`. */
  quotes?: string | undefined
  /** The block has no text here, and `source` only says what could stand there. */
  isVacant?: true
  /** Spells a translation so that it can stand in the slot. */
  encode(text: string, quotes?: string): string
}

/** The slots of a block. One that has none is translated whole. */
export function slotsOf(kind: string, text: string): Slot[] {
  if (isHeading({kind})) return [headingSlot(kind, text)]
  if (isKey({kind}))
    return [...(isYamlKey({kind}) ? yamlSlots(text) : tomlSlots(text)), addedKeysSlot(kind, text)]
  if (kind === 'row') return cellSlots(text)
  if (kind === 'title') return [titleSlot(text)]
  const hasAttributes = /^(?:tag|marker|html|jsx|p)$/.test(kind) && /=["']/.test(text)
  if (!hasAttributes || /<(?:script|style|!--)|^::include/i.test(text)) return []
  if (kind === 'p' && /`|\]\(/.test(text.replace(/"[^"]*"/g, ''))) return []
  return kind === 'tag' || kind === 'marker' || !hasWords(text) ? attributeSlots(text) : []
}

const singleLine = (text: string): string => text.replace(/[ \t]*\n\s*/g, ' ')

function headingSlot(kind: string, text: string): Slot {
  const start = /^#{1,6}(?:[ \t]+|$)/.exec(text)?.[0].length ?? 0
  const line = start > 0 ? text.replace(/[ \t]#+[ \t]*$/, '') : text.slice(0, text.lastIndexOf('\n'))
  const title = line.slice(start).trimEnd().replace(headingId, '')
  return {kind, start, end: start + title.length, source: onOneLine(title), encode: singleLine}
}

/** A heading in the form that sets its own level and id. */
export function asAtxHeading(kind: string, text: string): string {
  if (/^#{1,6}(?:\s|$)/.test(text)) return text
  return `${'#'.repeat(Number(kind[1]))} ${singleLine(text.slice(0, text.lastIndexOf('\n')).trim())}`
}

function cellSlots(row: string): Slot[] {
  const encode = (text: string): string =>
    singleLine(text).replace(/\\.|\|/g, (found) => (found === '|' ? '\\|' : found))
  return Array.from(row.matchAll(/(?:\\.|[^|])+/g)).flatMap(({0: cell, index}): Slot[] => {
    const written = cell.trim()
    const start = index + cell.indexOf(written)
    const source = written.replace(/\\./g, (found) => (found === '\\|' ? '|' : found))
    return written ? [{kind: 'cell', start, end: start + written.length, source, encode}] : []
  })
}

/** Hosts show the name of a container that has no title, so that name is what a translation replaces. */
function titleSlot(text: string): Slot {
  const {before, title} = splitTitle(text)
  const start = before.length
  if (title) return {kind: 'title', start, end: start + title.length, source: title, encode: singleLine}
  const end = before.trimEnd().length
  const spell = (words: string): string =>
    before.endsWith('[') ? words : /^:+\p{L}/u.test(text) ? `[${words}]` : ` ${words}`
  const source = /[\p{L}\p{N}_-]+/u.exec(text)?.[0] ?? 'title'
  const encode = (words: string): string => words && spell(singleLine(words))
  return {kind: 'title', start: end, end, source, isVacant: true, encode}
}

/** Keys that only the translation has, such as `lang`, get an entry of their own and leave their neighbour's plain. */
function addedKeysSlot(kind: string, text: string): Slot {
  const [name, end] = [`after ${ownName(kind, text) ?? 'key'}`, text.length]
  return {
    kind: 'keys',
    start: end,
    end,
    source: `Keys ${name}`,
    name,
    isVacant: true,
    encode: (keys) => keys && `\n${keys}`
  }
}

const quoteStyles: Record<string, string> = {PLAIN: 'plain', QUOTE_SINGLE: 'single', QUOTE_DOUBLE: 'double'}

function yamlSlots(text: string): Slot[] {
  const {isPair, isScalar, visit} = yamlLibrary()
  const document = parseYaml(text)
  const slots: Slot[] = []
  if (document.errors.length > 0) return slots
  visit(document, {
    Scalar(key, {value, range, type = ''}, path) {
      if (key === 'key' || typeof value !== 'string' || !range || !value.trim()) return
      const written = text.slice(range[0], range[1]).trimEnd()
      const own = quoteStyles[type]
      const inFlow = path.some((node) => 'flow' in node && node.flow)
      const names = path.flatMap((node) => (isPair(node) && isScalar(node.key) ? String(node.key.value) : []))
      slots.push({
        kind: 'string',
        start: range[0],
        end: range[0] + written.length,
        source: value.trim(),
        name: names.join('.'),
        quotes: own,
        encode: (words, quotes = own) => (quotes ? quoted(words, quotes, inFlow) : inBlock(words, written))
      })
    }
  })
  return slots
}

/** The style that is asked for, or double quotes if the text would not survive it. */
function quoted(text: string, style: string, inFlow: boolean): string {
  if (style === 'double' || /\p{Cc}/u.test(text)) return JSON.stringify(text)
  if (style === 'single') return `'${text.replaceAll("'", "''")}'`
  // YAML 1.1, which some hosts read, has more booleans, and dates.
  if (
    /^(?:y|n|yes|no|on|off|true|false|null|[\d\s:.,_+TZ-]*)$/i.test(text) ||
    (inFlow && /[,[\]{}]/.test(text))
  )
    return JSON.stringify(text)
  if (/^\p{L}[^:#]*$/u.test(text)) return text
  const {contents, errors} = parseYaml(text)
  return errors.length === 0 && yamlLibrary().isScalar(contents) && contents.value === text
    ? text
    : JSON.stringify(text)
}

/** A `|` or `>` string keeps its first line and its indentation. */
function inBlock(text: string, written: string): string {
  const [, head = '|', indent = '  '] = /^(.*)\n+( +)/.exec(written) ?? []
  const lines = (head.startsWith('>') ? text.replace(/\n+/g, '$&\n') : text).split(/\r\n?|\n/)
  return text ? [head, ...lines.map((line) => line && indent + line)].join('\n') : "''"
}

function tomlSlots(text: string): Slot[] {
  if (/"""|'''/.test(text)) return []
  const pairs = text.matchAll(/^([ \t]*([\w.-]+)[ \t]*=[ \t]*)("(?:\\["\\nt]|[^"\\\p{Cc}])+"|'[^'\n]+')/gmu)
  return Array.from(pairs, ({1: head = '', 2: name = '', 3: written = '', index}) => ({
    kind: 'string',
    start: index + head.length,
    end: index + head.length + written.length,
    source: (written.startsWith('"') ? JSON.parse(written) : written.slice(1, -1)).trim(),
    name,
    encode: (words: string) =>
      written.startsWith("'") && !/['\p{Cc}]/u.test(words) ? `'${words}'` : JSON.stringify(words)
  })).filter(({source}) => source)
}

function attributeSlots(text: string): Slot[] {
  // Expressions and the attributes that hold code are matched too, so that nothing inside them is taken for a slot.
  const found = text.matchAll(/=\{(?:[^{}]|\{[^{}]*\})*\}|(?<=[\s{])([\w:@#.-]+)=("[^"]*"|'[^']*')/g)
  return Array.from(found).flatMap(({0: all, 1: name = '', 2: written = '', index}): Slot[] => {
    const source = singleLine(written.slice(1, -1)).trim()
    if (!source || !/^(?!on|v-)[A-Za-z][\w-]*$/.test(name)) return []
    const [mark, entity] = written.startsWith('"') ? ['"', '&quot;'] : ["'", '&#39;']
    const end = index + all.length - 1
    const encode = (words: string): string => singleLine(words).replaceAll(mark, entity)
    return [{kind: 'attribute', start: end - written.length + 2, end, source, name, encode}]
  })
}
