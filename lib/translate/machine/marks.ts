/**
 * Finds the stretches of a text that are not words. Markdown is first parsed as its page is. Patterns then look at
 * what is left, for the things that the parser takes for text and a host does not: formulas, template tags, other
 * tools' markers and bare addresses. Raw HTML and plain strings go through the patterns alone.
 */

import type {Nodes} from 'mdast'
import {htmlBlockNames, htmlRawNames} from 'micromark-util-html-tag-name'
import {findLiterals, nameOfTag} from '../../overlay/index.js'
import {withReplacements} from '../../text/replace.js'

/** How the words of a text are spelled: with Markdown's escapes, with character references, or as they are. */
export type Spelling = 'markdown' | 'html' | 'plain'

export interface Mark {
  start: number
  end: number
  role: 'literal' | 'open' | 'close'
  /** An opening mark and its closing one have the same name. */
  name?: string
  /** It lays the text out, as a line break or a `<div>` does, so it cannot change places with another such mark. */
  isBoundary?: boolean
  /** What it encloses is not prose. */
  holdsCode?: boolean
}

/** The marks of a parsed text. `shift` is the offset that the parser gave to the text's first character. */
export function marksOfNodes(text: string, nodes: readonly Nodes[], shift: number): Mark[] {
  const marks: Mark[] = []
  const startOf = (node: Nodes | undefined): number => (node?.position?.start.offset ?? Number.NaN) - shift
  const endOf = (node: Nodes | undefined): number => (node?.position?.end.offset ?? Number.NaN) - shift

  const addInline = (node: Nodes): void => {
    const [start, end] = [startOf(node), endOf(node)]
    // An address that GFM finds after parsing has no position. A pattern finds it again.
    if (node.type === 'text' || Number.isNaN(start)) return
    const written = text.slice(start, end)
    const children = 'children' in node ? node.children : []
    const size = {emphasis: 1, strong: 2, delete: written.startsWith('~~') ? 2 : 1}[node.type as string]
    const alt = /^!\[[^[\]\\`*_<]+(?=\])/.exec(written)?.[0]
    let [from, to] = [startOf(children[0]), endOf(children.at(-1))]
    if (size) [from, to] = [start + size, end - size]
    else if (alt) [from, to] = [start + 2, start + alt.length]

    if (node.type === 'html') marks.push(markOfTag(written, start))
    else if (!(from > start && to < end) || showsItsAddress(node, text.slice(from, to)))
      marks.push({start, end, role: 'literal', isBoundary: node.type === 'break'})
    else {
      const name = `${start}`
      const holdsCode = node.type === 'mdxJsxTextElement' && isCodeTag(text.slice(start, from))
      marks.push({start, end: from, role: 'open', name, holdsCode})
      for (const child of children) addInline(child)
      marks.push({start: to, end, role: 'close', name})
    }
  }

  let done = 0
  const skipTo = (end: number): void => {
    if (end > done) marks.push({start: done, end, role: 'literal', isBoundary: true})
  }
  const addBlock = (node: Nodes): void => {
    if (!('children' in node) || (node.type === 'mdxJsxFlowElement' && isCodeTag(`<${node.name}>`))) return
    if (!/^(?:paragraph|heading|tableCell)$/.test(node.type)) {
      for (const child of node.children) addBlock(child)
      return
    }
    const [first, last] = node.type === 'paragraph' ? [node, node] : [node.children[0], node.children.at(-1)]
    if (Number.isNaN(startOf(first) + endOf(last))) return
    skipTo(startOf(first))
    for (const child of node.children) addInline(child)
    done = endOf(last)
  }
  for (const node of nodes) addBlock(node)
  skipTo(text.length)
  return marks
}

const showsItsAddress = (node: Nodes, words: string): boolean =>
  node.type === 'link' && (words === node.url || (/^\S+[./]\S+$/.test(words) && node.url.includes(words)))

const isCodeTag = (tag: string): boolean =>
  /^<(?:code|kbd|math|pre|samp|script|style|svg|textarea|tt|var)[\s>]|\stranslate=["']?no\b/i.test(tag)

const blockNames = new Set([...htmlBlockNames, ...htmlRawNames])

function markOfTag(tag: string, start: number): Mark {
  const name = nameOfTag(tag).replace('/', '').toLowerCase()
  const common = {start, end: start + tag.length, name, isBoundary: blockNames.has(name.slice(1))}
  if (!name || tag.endsWith('/>') || /^<(?:br|img|input|wbr)$/.test(name)) return {...common, role: 'literal'}
  return tag.startsWith('</')
    ? {...common, role: 'close'}
    : {...common, role: 'open', holdsCode: isCodeTag(tag)}
}

const comment = /<!--[\s\S]*?(?:-->|$)/g

/** What starts like a tag in HTML and is not a well-formed one. */
const otherTag = /<\?[\s\S]*?(?:\?>|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<[!/]?[A-Za-z][^>]*>?/g

/** Lines that other tools read: imports and tables of contents whole, and the markers of notes, tabs and definitions. */
const lineSyntax =
  /(?<=^[ \t]*)(?:(?:<<<|--8<--|::\w|@\[|\[TOC\]$).*|(?:!!!|\?\?\?\+?)[ \t]*[\w-]+|===|:+(?= ))/gm

const hostSyntax = new RegExp(
  `(?<!\\\\)(?:${[
    // Template tags and attribute lists. An escaped one counts too, as hosts read some of them after the escape is gone.
    /\\?\{\\?\{.*?\}\}+|\\?\{\\?[%#].*?\}|\$?\{[^{}]*\}|(?:&#123;|&#x7b;|&lbrace;|&lcub;)+/,
    // Text directives, emoji, wiki links, footnotes whose text is elsewhere, and printf's placeholders.
    /:[a-z][\w-]*(?:\[[^[\]]*\](?:\{[^{}]*\})?|\{[^{}]*\})|(?<![\w:]):[a-z+][\w+-]*:/,
    /!?\[\[[^[\]]+\]\]|\[\^[^[\]\s]+\]|(?<!\d)%(?:\d\$|\(\w+\))?[sd]\b/,
    // Addresses that have no link around them.
    /(?<![\w.+/-])(?:(?:[a-z][a-z\d+]*:\/\/|www\.|\.\.?\/)[!#-&*-;=?-Z_a-z~]*[\w/]|[\w.+-]+@[\w-]+(?:\.[\w-]+)+)/
  ]
    .map(({source}) => source)
    .join('|')})`,
  'gi'
)

/** A link that the parser has not seen, such as one whose address is a template tag or whose label is defined elsewhere. */
const looseLink = /(?<!\\)(!?\[)[^[\]]*(?<!\\)(\](?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\]))/g

const literalsAt =
  (pattern: RegExp, isBoundary = false) =>
  (text: string): Mark[] =>
    Array.from(text.matchAll(pattern), ({0: found, index}) => ({
      start: index,
      end: index + found.length,
      role: 'literal',
      isBoundary
    }))

function sharedLiterals(text: string): Mark[] {
  return findLiterals(text).flatMap(({type, text: found, start, end}): Mark[] => {
    if (type === 'tag') return [markOfTag(found, start)]
    // These are parts of a larger literal, which a later pattern finds.
    const isPart = type === 'label' || type === 'placeholder' || (type === 'address' && !/^http/.test(found))
    return isPart ? [] : [{start, end, role: 'literal'}]
  })
}

function looseLinks(text: string): Mark[] {
  return Array.from(text.matchAll(looseLink)).flatMap(
    ({0: all, 1: open = '', 2: close = '', index}): Mark[] => [
      {start: index, end: index + open.length, role: 'open', name: '['},
      {start: index + all.length - close.length, end: index + all.length, role: 'close', name: '['}
    ]
  )
}

/** All the marks of a text in order, given those that the parser has found. */
export function completeMarks(text: string, spelling: Spelling, parsed: readonly Mark[]): Mark[] {
  const finders = [
    ...(spelling === 'markdown' ? [literalsAt(lineSyntax, true)] : [literalsAt(comment)]),
    sharedLiterals,
    ...(spelling === 'html' ? [literalsAt(otherTag, true)] : []),
    literalsAt(hostSyntax),
    looseLinks,
    // In HTML a line break is a space, but one beside a tag may be what makes the text a block of HTML.
    literalsAt(spelling === 'html' ? /(?<=\|[ \t]*)\n|\n(?=[ \t]*\|)/g : /\n/g, true)
  ]
  let marks = [...parsed]
  for (const find of finders) {
    // A finder sees a bar in the place of each character that is marked already.
    const bars = marks.map(({start, end}) => ({start, end, text: '|'.repeat(end - start)}))
    marks = withoutOverlaps([...marks, ...find(withReplacements(text, bars))])
  }
  return marks
}

/** A mark takes in those that start inside it. */
function withoutOverlaps(marks: Mark[]): Mark[] {
  const kept: Mark[] = []
  for (const mark of marks.sort((left, right) => left.start - right.start || right.end - left.end)) {
    const last = kept.at(-1)
    if (last && mark.start < last.end) last.end = Math.max(last.end, mark.end)
    else kept.push({...mark})
  }
  return kept
}
