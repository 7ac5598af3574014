import {isHeading} from '../page/block.js'

/** Sorted hashes, each once. */
export type Tokens = Int32Array

/** What is known of a block without knowing its language. */
export interface Traits {
  kind: string
  /** Code, link targets, tags, versions and years: what a translation keeps. */
  marks: Tokens
  words: Tokens
  length: number
  lines: number
  sentences: number
  /** The kinds of the block and of all inside it. */
  shape: string
  endsInColon: boolean
}

const marks =
  /`+[^`]+`+|\]\([^)\s]*|\]\[[^\]\n]*|https?:\/\/[^\s)>]+|<\/?[A-Za-z][\w.-]*|\{[^{}\n]*\}|^:{3,} *\w*|\*\*|\d+(?:\.\d+)+|\d{4,}/gm
/** Scripts without spaces are taken two characters at a time. */
const words =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]{1,2}|[^\P{L}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]+|\d+/gu

function tokens(found: readonly string[] | null): Tokens {
  const hashes = new Set<number>()
  for (const word of found ?? []) {
    let hash = 0
    for (let index = 0; index < word.length; index++)
      hash = (Math.imul(hash, 31) + word.charCodeAt(index)) | 0
    hashes.add(hash)
  }
  return Int32Array.from(hashes).sort()
}

export const wordsOf = (text: string): Tokens => tokens(text.toLowerCase().match(words))

/** Dice's coefficient: 1 for the same tokens, 0 for none in common. */
export function overlap(left: Tokens, right: Tokens): number {
  let shared = 0
  for (let a = 0, b = 0; a < left.length && b < right.length; ) {
    const order = (left[a] ?? 0) - (right[b] ?? 0)
    if (order === 0) shared++
    if (order <= 0) a++
    if (order >= 0) b++
  }
  return shared && (2 * shared) / (left.length + right.length)
}

export function traitsOf(kind: string, text: string, shape: string): Traits {
  const found = kind === 'code' ? text.match(/^.*/) : text.match(marks)
  return {
    kind,
    marks: tokens(found),
    words: wordsOf(text),
    length: Math.max(1, text.length - (found ?? []).reduce((sum, mark) => sum + mark.length, 0)),
    lines: text.split('\n').length,
    sentences: kind === 'code' ? 0 : (text.match(/[.!?:](?=[)*_"]*(?:\s|$))|[。！？：।]/g)?.length ?? 0),
    shape,
    endsInColon: /[:：][*_]*$/.test(text.slice(-4))
  }
}

/** Leaving a block unpaired costs this much. No score is as bad as twice that, so like structure pairs up. */
export const skipCost = 1.5

/** How likely `right` is a translation or a variant of `left`, from -2 to about 6. `ratio` is the usual change in length. */
export function likeness(left: Traits, right: Traits, ratio: number, least = -2): number {
  const shared = overlap(left.words, right.words)
  const markCount = left.marks.length + right.marks.length
  const weight = markCount / (markCount + 1)
  const stretch = Math.log((right.length + 10) / (left.length * (shared > 0.5 ? 1 : ratio) + 10))
  let score =
    1 +
    3 * shared +
    weight * (3 * overlap(left.marks, right.marks) - 1) -
    Math.min(2, 3 * stretch * stretch + Math.abs(stretch) / 2)
  if (left.endsInColon !== right.endsInColon) score -= 0.4
  score -= 0.4 * Math.min(2, Math.abs(left.sentences - right.sentences))
  if (!isHeading(left) && left.shape !== right.shape) score -= 1
  if (left.kind === 'code' && left.lines === right.lines) score += 0.5
  if (isHeading(left) && left.kind !== right.kind) score -= 1.5
  return Math.max(least, score)
}
