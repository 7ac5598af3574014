import {isHeading} from '../page/block.js'

/** Sorted hashes, each once. */
export type Tokens = readonly number[]

/** What is known of a block without knowing its language. */
export interface Traits {
  kind: string
  /** Code, link targets, tags, versions and years: what a translation keeps. */
  marks: Tokens
  words: Tokens
  length: number
  /** Counted only in code. */
  lines: number
  sentences: number
  /** The kinds of the block and of all inside it. */
  shape: string
  endsInColon: boolean
}

const marks =
  /`+[^`]+`+|\]\([^)\s]*|\]\[[^\]\n]*|https?:\/\/[^\s)>]+|<\/?[A-Za-z][\w.-]*|\{[^{}\n]*\}|^:{3,} *\w*|\*\*|\d+(?:\.\d+)+|\d{4,}/gm

const [other, letter, digit, unspaced] = [1, 2, 3, 4]
/** The class of each UTF-16 unit that has been met. A table is several times faster than a pattern over the text. */
const classes = new Uint8Array(0x10000)

function classOf(code: number): number {
  const character = String.fromCharCode(code)
  if (/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(character)) return unspaced
  return /\p{L}/u.test(character) ? letter : /\d/.test(character) ? digit : other
}

/** Hashes have 30 bits, so that the engine keeps them as small integers. */
const mix = (hash: number, code: number): number => (Math.imul(hash, 31) + code) & 0x3fffffff

let scratch = new Int32Array(1024)

/** The first `count` hashes of `scratch`, as tokens. */
function takeTokens(count: number): Tokens {
  if (count > 1) scratch.subarray(0, count).sort()
  const unique: number[] = []
  for (let index = 0; index < count; index++)
    if (index === 0 || scratch[index] !== scratch[index - 1]) unique.push(scratch[index] as number)
  return unique
}

function tokens(found: readonly string[]): Tokens {
  if (scratch.length < found.length) scratch = new Int32Array(found.length)
  for (const [at, word] of found.entries()) {
    let hash = 0
    for (let index = 0; index < word.length; index++) hash = mix(hash, word.charCodeAt(index))
    scratch[at] = hash
  }
  return takeTokens(found.length)
}

/** Runs of letters and of digits. Scripts without spaces are taken two characters at a time. */
export function wordsOf(written: string): Tokens {
  const text = written.toLowerCase()
  if (scratch.length <= text.length) scratch = new Int32Array(text.length + 1)
  let count = 0
  let current = other
  let length = 0
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index)
    classes[code] ||= classOf(code)
    const type = classes[code] as number
    if (type !== other && (type !== current || (type === unspaced && length === 2))) {
      scratch[count++] = 0
      length = 0
    }
    current = type
    if (type === other) continue
    scratch[count - 1] = mix(scratch[count - 1] as number, code)
    length++
  }
  return takeTokens(count)
}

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
  const found: string[] = text.match(kind === 'code' ? /^.*/ : marks) ?? []
  return {
    kind,
    marks: tokens(found),
    words: wordsOf(text),
    length: Math.max(1, text.length - found.reduce((sum, mark) => sum + mark.length, 0)),
    lines: kind === 'code' ? text.split('\n').length : 0,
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
