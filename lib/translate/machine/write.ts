/**
 * Spells an answer as the text of an entry. Its words are escaped, and the source's markup goes back between them.
 * The result is then cut again as any text is. It must give the same words and parse into the same nodes as the
 * source, so whatever escaping cannot make harmless is refused.
 */

import type {PhrasingContent} from 'mdast'
import {toMarkdown, type Unsafe} from 'mdast-util-to-markdown'
import {type BlockPage, isMark} from '../../overlay/index.js'
import {Refusal} from './engine.js'
import {
  type CutText,
  cutText,
  flatten,
  isBoundary,
  isInsideLine,
  type Piece,
  spellingOf,
  wordsIn
} from './pieces.js'
import {escapeXml} from './xml.js'

/** Throws a `Refusal` if the text would not read back as the answer. */
export function writeAnswer(
  page: BlockPage,
  kind: string,
  source: CutText,
  answer: readonly Piece[]
): string {
  const pieces = withSpacing(answer)
  const spelling = spellingOf(kind)
  const words =
    spelling === 'markdown'
      ? asMarkdown(pieces, isInsideLine(kind))
      : asText(pieces, spelling === 'html' ? escapeHtml : String)
  const text = source.before + words + source.after
  let reread: CutText
  try {
    reread = cutText(page, kind, text)
  } catch {
    throw new Refusal('it is not valid MDX once its tags are put back')
  }
  const lettersIn = (all: readonly Piece[]): string => wordsIn(all).replace(/[^\p{L}*_~]/gu, '')
  const count = (all: readonly Piece[]): number => flatten(all).filter(({type}) => type !== 'words').length
  if (
    reread.shape !== source.shape ||
    lettersIn(reread.pieces) !== lettersIn(pieces) ||
    count(reread.pieces) > count(pieces) ||
    isMark(text)
  )
    throw new Refusal('it adds an address, a placeholder or markup, or puts a tag where it has no effect')
  return text
}

const isBareAddress = (piece: Piece | undefined): boolean =>
  piece?.type === 'literal' && /^(?:https?:|www\.|[\w.+-]+@)/i.test(piece.written)

/** Engines double spaces and put them inside tags, where they would undo emphasis. An address must not touch a word. */
function withSpacing(pieces: readonly Piece[]): Piece[] {
  const spaced: Piece[] = []
  const addWords = (value: string): void => {
    const last = spaced.at(-1)
    if (last?.type === 'words') last.value += value
    else spaced.push({type: 'words', value})
  }
  for (const piece of pieces) {
    if (piece.type === 'words') addWords(piece.value)
    else if (piece.type === 'literal') spaced.push(piece)
    else {
      const inner = wordsIn(piece.children, 'x')
      addWords(/^\s/.test(inner) ? ' ' : '')
      spaced.push({...piece, children: withSpacing(piece.children)})
      addWords(/\s$/.test(inner) ? ' ' : '')
    }
  }
  return spaced.flatMap((piece, index): Piece[] => {
    if (piece.type !== 'words') return [piece]
    const [before, after] = [spaced[index - 1], spaced[index + 1]]
    let value = piece.value.replace(/ +/g, ' ')
    if (!before || isBoundary(before)) value = value.trimStart()
    if (!after || isBoundary(after)) value = value.trimEnd()
    if (isBareAddress(before) && !/^[.,;:!?)"']*(?:\s|$)/.test(value)) value = ` ${value}`
    if (isBareAddress(after) && /[\p{L}\p{N}]$/u.test(value)) value += ' '
    return value ? [{type: 'words', value}] : []
  })
}

function asText(pieces: readonly Piece[], spell: (words: string) => string): string {
  const write = (piece: Piece): string => {
    if (piece.type === 'group') return piece.open + piece.children.map(write).join('') + piece.close
    return piece.type === 'words' ? spell(piece.value) : piece.written
  }
  return pieces.map(write).join('')
}

const escapeHtml = (words: string): string =>
  words.replace(/&(?=#?\w)|[<>]/g, escapeXml).replace(/[`[]/g, (found) => `&#${found.charCodeAt(0)};`)

/** What GFM, MDX, directives and our own markers would read, beyond CommonMark. */
const unsafe: Unsafe[] = [
  ...Array.from('~{<]', (character) => ({character})),
  ...Array.from(':|@±!?%', (character) => ({character, atBreak: true})),
  {character: ':', after: '[A-Za-z]'},
  {character: '%', after: '[sd]\\b'},
  {character: '/', before: '\\.'},
  {character: '#', before: ' ', after: '#*\\s*$'},
  {character: 'i', atBreak: true, after: 'mport\\s'},
  {character: 'e', atBreak: true, after: 'xport\\s'}
]

function asMarkdown(pieces: readonly Piece[], isInLine: boolean): string {
  // Markup travels as inline code, whose handler here writes it unchanged.
  const raw = (value: string): PhrasingContent => ({type: 'inlineCode', value})
  const toNodes = (piece: Piece): PhrasingContent[] => {
    if (piece.type !== 'group')
      return [piece.type === 'words' ? {type: 'text', value: piece.value} : raw(piece.written)]
    const children = piece.children.flatMap(toNodes)
    if (!/^[*_]+$/.test(piece.open)) return [raw(piece.open), ...children, raw(piece.close)]
    return [{type: piece.open.length === 1 ? 'emphasis' : 'strong', children}]
  }
  const lead = isInLine && /^\d/.test(wordsIn(pieces)) ? 'a ' : ''
  const children = [...(lead ? [raw(lead)] : []), ...pieces.flatMap(toNodes)]
  const opens = flatten(pieces).flatMap((piece) => (piece.type === 'group' ? piece.open : []))
  const write = (keepsUnderscores: boolean): string =>
    toMarkdown(
      {type: 'paragraph', children},
      {
        emphasis: keepsUnderscores && opens.includes('_') ? '_' : '*',
        strong: keepsUnderscores && opens.includes('__') ? '_' : '*',
        handlers: {inlineCode: ({value}: {value: string}) => value},
        // One dollar alone opens no formula.
        unsafe: /\$.*\$/s.test(asText(pieces, String)) ? [...unsafe, {character: '$'}] : unsafe
      }
    ).slice(lead.length, -1)
  // An underscore that touches a letter needs a character reference, where an asterisk needs none.
  const text = write(true)
  return text.includes('&#x') ? write(false) : text
}
