import type {Yaml} from 'mdast'
import type {Features} from './features.js'

const kinds = [
  {type: 'yaml', open: /^---[\t ]*\r?\n/, close: /\r?\n---[\t ]*(?=\r?\n|$)/},
  {type: 'toml', open: /^\+\+\+[\t ]*\r?\n/, close: /\r?\n\+\+\+[\t ]*(?=\r?\n|$)/}
] as const

/** The node that remark-frontmatter makes. After an unclosed fence it loses lists and quotes, which is not imitated. */
export function findFrontMatter(source: string, features: Features): Yaml | 'unclosed' | undefined {
  for (const {type, open, close} of kinds) {
    const start = features.has(type) ? open.exec(source)?.[0].length : undefined
    if (start === undefined) continue
    const fence = close.exec(source)
    if (!fence) return 'unclosed'
    const offset = fence.index + fence[0].length
    const lines = source.slice(0, offset).split('\n')
    const end = {line: lines.length, column: (lines.at(-1) as string).length + 1, offset}
    const position = {start: {line: 1, column: 1, offset: 0}, end}
    return {type: type as 'yaml', value: source.slice(start, fence.index), position}
  }
  return undefined
}
