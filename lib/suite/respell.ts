import type {Grammar} from '../markers/grammar.js'
import {walkLines} from '../markers/walker/walk-lines.js'
import type {Host} from './host.js'

const fence = /^[\s>]*(?:[-+*] +|\d+[.)] +)?(`{3,}|~{3,})(.*)/

/**
 * Makes a function that prepares the text of a partial or an overlay for the parser, if it needs that. A heading's
 * `{#id}` is a syntax error in MDX, so it is escaped. A host may have rewritten the page itself in further ways.
 */
export function respeller(
  host: Host,
  mdx: boolean,
  grammars: readonly Grammar[]
): ((text: string) => string) | undefined {
  if (!host.respell && !mdx) return undefined
  return (text) => {
    if (!host.respell && !text.includes('{#')) return text
    let open: string | undefined
    const raw = rawLines(text, grammars)
    const respell = (line: string, index: number): string => {
      if (raw.has(index + 1)) return line
      const [, run, rest] = fence.exec(line) ?? []
      if (run && !open) open = run
      else if (open && run?.startsWith(open) && !rest?.trim()) open = undefined
      if (open) return line
      const escaped = mdx ? line.replace(/(?<!\\)\{#[^\s{}]+\}(?=\s*$)/, '\\$&') : line
      return host.respell?.(escaped) ?? escaped
    }
    return text.split('\n').map(respell).join('\n')
  }
}

/** The numbers of the lines in raw blocks, which nothing may respell. */
function rawLines(text: string, grammars: readonly Grammar[]): Set<number> {
  const lines = new Set<number>()
  for (const {marker, line} of walkLines(text, grammars, {frontMatter: true}).hits) {
    if (marker.node.type !== 'rawBlock') continue
    for (let distance = 0; distance <= (marker.below ?? 0); distance++) lines.add(line.number + distance)
  }
  return lines
}
