import type {Code, Root} from 'mdast'
import type {Parsed} from '../../parse/parse.js'
import {endOfLine, lineStart} from '../../text/lines.js'
import {endOf, startOf} from '../../tree/positions.js'
import {blocksIn} from '../../tree/walk.js'
import type {Piece} from '../text/output.js'
import {invert, pieceAt} from '../text/pieces.js'

/**
 * Parses the overlaid text. Lines are what a parser pays for, so the body of each untouched code block is first
 * made one line of the same length. Also gives the text that was parsed, in which offsets are the same.
 */
export function reparse(
  text: string,
  pieces: readonly Piece[],
  tree: Root,
  parse: (text: string) => Parsed
): Parsed & {text: string} {
  const inverse = invert(pieces)
  const untouched = new Map<number, Code>()
  for (const node of blocksIn(tree)) {
    const piece =
      node.type === 'code' && node.position?.start.column === 1 ? pieceAt(inverse, startOf(node)) : undefined
    if (piece?.copied && endOf(node) <= piece.end)
      untouched.set(piece.from + startOf(node) - piece.start, node as Code)
  }

  let short = ''
  for (const [start, node] of [...untouched].sort(([left], [right]) => left - right)) {
    const [from, to] = [endOfLine(text, start) + 2, lineStart(text, start + endOf(node) - startOf(node)) - 2]
    const isFenced = text.startsWith('```', start) || text.startsWith('~~~', start)
    if (isFenced && to > from && start >= short.length)
      short += text.slice(short.length, from) + '_'.repeat(to - from)
    else untouched.delete(start)
  }
  if (untouched.size > 0) {
    short += text.slice(short.length)
    const parsed = attempt(() => parse(short))
    for (const node of parsed ? blocksIn(parsed.tree) : []) {
      const old = node.type === 'code' ? untouched.get(startOf(node)) : undefined
      if (!old || endOf(node) - startOf(node) !== endOf(old) - startOf(old)) continue
      Object.assign(node, {value: old.value})
      untouched.delete(startOf(node))
    }
    if (parsed && untouched.size === 0) return {...parsed, text: short}
  }
  // Something in the overlay runs on into a code block, or is broken.
  return {...parse(text), text}
}

function attempt(parse: () => Parsed): Parsed | undefined {
  try {
    return parse()
  } catch {
    return undefined
  }
}
