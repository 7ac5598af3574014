import type {Nodes} from 'mdast'
import {visit} from 'unist-util-visit'
import {readYamlValue} from '../../yaml/read.js'
import {type BlockPage, isKey, isYamlKey, type PageBlock, textOf} from './block.js'
import {splitTitle} from './fences.js'
import {formulasIn} from './math.js'
import {countCells} from './row.js'
import {parseMarkdown} from './syntax.js'
import {readToml} from './toml-block.js'

const ideograph = '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}、。ー]'
const wrapBetweenIdeographs = new RegExp(`(?<=${ideograph})\\r?\\n(?=${ideograph})`, 'gu')

/** What a node says, to the letter but for how its prose is wrapped. Decides whether a copy was edited. */
export function exactMeaning(node: Nodes | Nodes[]): string {
  return JSON.stringify(node, function (this: {type?: string}, key, value: unknown) {
    if (key === 'position' || (key === 'data' && this.type !== 'segment')) return undefined
    if (typeof value !== 'string') return value
    return this.type === 'text' ? value.replace(/[ \t\r\n]+/g, ' ') : value.replace(/\r\n?/g, '\n')
  })
}

/** What a node says, whatever an editor, a formatter or a host did to it. Decides whether a source changed. */
function meaningOfNode(node: Nodes | Nodes[]): string {
  return JSON.stringify(node, function (this: {type?: string}, key, value: unknown) {
    if (key === 'position' || key === 'spread' || (key === 'data' && this.type !== 'segment'))
      return undefined
    if (typeof value !== 'string') return value
    if (this.type === 'code' || /^\s*<(?:pre|script|textarea)/i.test(value))
      return value.replace(/\r\n?/g, '\n')
    // Spaces in code are content, but a line may be wrapped at one.
    if (this.type === 'inlineCode') return value.replace(/[ \t]*(?:\r\n?|\n)[ \t]*/g, ' ')
    const folded = foldSpace(value.replace(wrapBetweenIdeographs, ''))
    return this.type === 'html' ? folded.trim() : folded
  }).normalize('NFC')
}

const foldSpace = (text: string): string => text.replace(/\s+/g, ' ')

/** The meaning of text that stands alone, read now by the parser that reads the page: nothing stored can drift. */
export function meaningOfText(page: BlockPage, kind: string, text: string): string {
  const known = meanings.get(page) ?? new Map<string, string>()
  const key = `${kind} ${text}`
  const meaning = known.get(key) ?? readMeaning(page, kind, text) + formulasOf(page, kind, text)
  meanings.set(page, known.set(key, meaning))
  return meaning
}

/** The formulas in a block, for the versions that read them. */
export function formulasOf({syntax}: BlockPage, kind: string, text: string): string {
  return syntax.version === 1 || kind === 'code' || isKey({kind}) ? '' : formulasIn(text)
}

const meanings = new WeakMap<BlockPage, Map<string, string>>()

function readMeaning(page: BlockPage, kind: string, text: string): string {
  try {
    if (isYamlKey({kind}) || kind === 'data') return meaningOfData(readYamlValue(text).value ?? text)
    if (kind === 'field') return meaningOfData(readToml(text) ?? text)
    if (kind === 'raw') return text.normalize('NFC')
    if (kind === 'title') return meaningOfTitle(page, text)
    if (kind === 'marker' || kind === 'tag' || kind === 'comment')
      return foldSpace(text)
        .replace(/\\(?=\{#)/, '')
        .normalize('NFC')
    const nodes = parseAlone(page, kind, text)
    const [first] = nodes
    if (first?.type === 'list' && kind === 'item') return meaningOfNode(first.children)
    if (first?.type === 'table' && kind === 'row') return meaningOfNode(first.children)
    return meaningOfNode(nodes)
  } catch {
    return foldSpace(text)
  }
}

/** `::: tip Title` and `:::tip[Title]` say the same. */
function meaningOfTitle(page: BlockPage, text: string): string {
  const {before, title, after} = splitTitle(text)
  return `${(before + after).replace(/[\s[\]]/g, '')} ${title && readMeaning(page, 'p', title)}`
}

/** Docusaurus rewrites `:::note Title` as `:::note[Title]` before any plugin sees the page. */
const withPlainTitles = (text: string): string => text.replace(/^([ \t]*:{3,}\w+)\[(.*)\]$/gm, '$1 $2')

export function parseAlone(page: BlockPage, kind: string, text: string): Nodes[] {
  if (kind === 'root' || kind === 'text')
    return parseMarkdown(withPlainTitles(text), page.syntax, kind === 'text').children
  const whole = kind === 'row' ? `${text}\n|${'-|'.repeat(countCells(text))}` : withPlainTitles(text)
  // A reference is a link only where the page defines it.
  const lower = foldSpace(text.toLowerCase())
  const definitions = text.includes('[') ? labelsOf(page).filter((label) => lower.includes(label)) : []
  const head = `${definitions.map((label) => `${label}: x\n\n`).join('')}___\n\n`
  const {children} = parseMarkdown(head + whole, page.syntax)
  return children.slice(definitions.length + 1)
}

const labels = new WeakMap<BlockPage, string[]>()

function labelsOf(page: BlockPage): string[] {
  const found = labels.get(page) ?? []
  if (labels.has(page)) return found
  labels.set(page, found)
  visit(page.tree, (node) => {
    if (node.type === 'definition') found.push(`[${node.identifier}]`)
    if (node.type === 'footnoteDefinition') found.push(`[^${node.identifier}]`)
  })
  return found
}

/** Hosts give front matter as data, where a date is a `Date`. */
function meaningOfData(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => {
    if (typeof value !== 'string') return value
    return foldSpace(
      value.replace(/^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d)(?:\.0+)?Z?$/, '$1 $2').replace(/ 00:00:00$/, '')
    ).trim()
  }).normalize('NFC')
}

export function meaningOfBlock(page: BlockPage, block: PageBlock): string {
  const text = textOf(page, block)
  const isPlain = block.node?.type === 'paragraph' && block.node.position?.start.offset === block.start
  return block.node && isPlain && !text.includes(':::')
    ? meaningOfNode([block.node]) + formulasOf(page, block.kind, text)
    : meaningOfText(page, block.kind, text)
}

export function meansTheSame(page: BlockPage, kind: string, left: string, right: string): boolean {
  return left === right || meaningOfText(page, kind, left) === meaningOfText(page, kind, right)
}
