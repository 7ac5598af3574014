/** The XML that an engine sees, and the reading of its answer. A tag's id is the place of its piece in a list, from 1. */

import {quote} from '../../messages/wording.js'
import {Refusal} from './engine.js'
import {
  decodeReferences,
  flatten,
  foldSpace,
  type Group,
  isBoundary,
  type Literal,
  type Piece,
  wordsIn
} from './pieces.js'

type Tag = Literal | Group

export const tagsIn = (pieces: readonly Piece[]): Tag[] =>
  flatten(pieces).filter((piece) => piece.type !== 'words')

const markupOf = (tag: Tag): string => (tag.type === 'group' ? `${tag.open}\0${tag.close}` : tag.written)

const escapes: Record<string, string> = {'&': '&amp;', '<': '&lt;', '>': '&gt;'}

export const escapeXml = (text: string): string => text.replace(/[&<>]/g, (found) => escapes[found] ?? found)

/** A tag takes the id of the first free one in `known` with the same markup. Others are added to that list. */
export function toXml(pieces: readonly Piece[], known: Tag[]): string {
  const used = new Set<number>()
  const write = (piece: Piece): string => {
    if (piece.type === 'words') return escapeXml(piece.value)
    const found = known.findIndex((tag, index) => !used.has(index) && markupOf(tag) === markupOf(piece))
    const index = found < 0 ? known.push(piece) - 1 : found
    used.add(index)
    if (piece.type === 'group') return `<g id="${index + 1}">${piece.children.map(write).join('')}</g>`
    return piece.isBoundary ? ` <x id="${index + 1}"/> ` : `<x id="${index + 1}"/>`
  }
  return pieces.map(write).join('').trim()
}

export const withoutTags = (xml: string): string => xml.replace(/<[^>]*>|&\w+;/g, ' ')

/** Anything else between angle brackets is text. */
const tagPattern = /(<x\b(?![\w-])[^<>]*>(?:\s*<\/x>)?|<\/?[gx](?![\w-])[^<>]*>)/

/** The pieces of an answer to `source`. Throws a `Refusal` unless it has each tag once, in a place where it can stand. */
export function readAnswer(answer: unknown, source: readonly Piece[]): Piece[] {
  if (typeof answer !== 'string') throw new Refusal(`it is ${quote(answer)} and no string`)
  const tags = tagsIn(source)
  const nameOf = (tag: Tag): string =>
    `\`<${tag.type === 'group' ? 'g' : 'x'} id="${tags.indexOf(tag) + 1}">\`, which stands for ${quote(markupOf(tag).replace('\0', '…'))}`
  const pieces: Piece[] = []
  const opened: {tag: Group; children: Piece[]}[] = []
  const seen = new Set<Tag>()

  for (const [index, part] of answer.split(tagPattern).entries()) {
    const parent = opened.at(-1)
    const siblings = parent?.children ?? pieces
    if (index % 2 === 0) {
      siblings.push({type: 'words', value: foldSpace(decodeReferences(part))})
      continue
    }
    if (parent && /^<\/g\s*>$/.test(part)) {
      if (!wordsIn(parent.children).trim()) throw new Refusal(`it has no words in ${nameOf(parent.tag)}`)
      opened.pop()
      continue
    }
    const [, name, id] = /^<([gx])\s+id\s*=\s*["']?(\d+)["']?\s*\/?>/.exec(part) ?? []
    const tag = tags[Number(id) - 1]
    if (!tag || (name === 'g') !== (tag.type === 'group'))
      throw new Refusal(`it invents the tag ${quote(part)}`)
    if (seen.has(tag)) throw new Refusal(`it repeats ${nameOf(tag)}`)
    seen.add(tag)
    const mayChangeParent = tag.type === 'literal' && !tag.isBoundary
    if (!mayChangeParent && !(parent?.tag.children ?? source).includes(tag))
      throw new Refusal(`it moves ${nameOf(tag)}, into or out of another tag`)
    const children: Piece[] = []
    siblings.push(tag.type === 'group' ? {...tag, children} : tag)
    if (tag.type === 'group') opened.push({tag, children})
  }

  const lost = tags.find((tag) => !seen.has(tag))
  if (lost) throw new Refusal(`it loses ${nameOf(lost)}`)
  if (opened[0]) throw new Refusal(`it does not close ${nameOf(opened[0].tag)}`)
  const order = [...seen].filter(isBoundary)
  const moved = tags.filter(isBoundary).find((tag, index) => tag !== order[index])
  if (moved) throw new Refusal(`it moves ${nameOf(moved)}`)
  if (!wordsIn(pieces).trim()) throw new Refusal('it has no words')
  if (/[\p{Cc}\p{Cs}]/u.test(wordsIn(pieces))) throw new Refusal('it has a control character')
  return pieces
}
