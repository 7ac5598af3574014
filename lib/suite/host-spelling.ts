import type {VFile} from 'vfile'
import type {Grammar} from '../markers/grammar.js'
import {rawLines} from '../typed/raw-lines.js'

const fence = /^[\s>]*(?:[-+*] +|\d+[.)] +)?(`{3,}|~{3,})(.*)/

/**
 * Docusaurus rewrites a page's text before it is parsed. Partials and overlays, read from disk, need the
 * same: `{#id}` is a syntax error in MDX, and `:::note Title` is no directive.
 */
export function hostSpelling(
  file: VFile,
  mdx: boolean,
  grammars: readonly Grammar[] = []
): ((text: string) => string) | undefined {
  const isDocusaurus = 'compilerName' in file.data
  if (!mdx && !isDocusaurus) return undefined
  return (text) => {
    if (!text.includes('{#') && !text.includes(':::')) return text
    let open: string | undefined
    const raw = rawLines(text, grammars)
    const respell = (line: string, index: number): string => {
      if (raw.has(index + 1)) return line
      const [, run, rest] = fence.exec(line) ?? []
      if (run && !open) open = run
      else if (open && run?.startsWith(open) && !rest?.trim()) open = undefined
      if (open) return line
      const escaped = mdx ? line.replace(/(?<!\\)\{#[^\s{}]+\}(?=\s*$)/, '\\$&') : line
      return isDocusaurus ? escaped.replace(/^([\s>]*:{3,}[a-z]+) +([^\s[{].*?) *$/, '$1[$2]') : escaped
    }
    return text.split('\n').map(respell).join('\n')
  }
}
