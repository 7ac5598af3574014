import type {Grammar, MarkerSite, NearMiss} from '../../markers/grammar.js'
import type {Problem} from '../../messages/problem.js'
import type {Block, RawBlock} from '../../tree/nodes.js'

/** The marker of a typed block, without the text below it. */
export interface Head {
  role: 'leaf'
  text: string
  below: number
  node: RawBlock
  problem?: Problem | undefined
}

/** One way to write the markers of typed blocks. */
export interface Dialect {
  name: string
  /** What every marker starts with, in column 1. */
  prefix: string
  read(site: MarkerSite): Head | NearMiss | undefined
  /** Whether this line, outside a fence, ends the block above it. If not, there may be a problem with it. */
  ends(line: string): boolean | Problem
  write(block: Block | RawBlock): string
  /** The marker that ends a raw block and goes back to whatever was around it. */
  continued: string
}

/** Finds only the markers, which is all that a reader needs to cut a text up. */
export function headGrammar({name, prefix, read}: Dialect): Grammar {
  return {
    name,
    open: ({source}) => (source.includes(prefix) ? {starts: '-', prefix, match: read} : undefined)
  }
}

export function isMarkdownName(name: string): boolean {
  return name === 'md' || name === 'markdown'
}

/** The marker as the author wrote it, unless the block has changed since. */
export function keepSpelling(
  block: Block | RawBlock,
  read: Dialect['read'],
  write: Dialect['write']
): string {
  const written = block.data?.marker?.open ?? ''
  const before = read(siteOf(written))
  const wanted = write(block)
  return before?.role === 'leaf' && !before.problem && write(before.node) === wanted ? written : wanted
}

/** A site on a line of its own, to read a marker that is no longer in its file. */
export function siteOf(text: string): MarkerSite {
  const lines = text.split('\n')
  return {text: lines[0] ?? '', line: 1, column: 1, under: undefined, below: (distance) => lines[distance]}
}
