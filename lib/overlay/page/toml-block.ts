import {parse, TomlError} from 'smol-toml'
import type {Attributes} from '../../values/attributes.js'
import {createBlock, type PageBlock} from './block.js'
import {linesOf} from './yaml-block.js'

const frontMatter = /^\+\+\+[ \t]*(?:\r\n?|\n)(?:[\s\S]*?[\r\n])??\+\+\+[ \t]*(?=[\r\n]|$)/

export const startsWithToml = (source: string): boolean => frontMatter.test(source)

/** Gives TOML front matter the fences of YAML, so that the parser takes it for front matter. Every offset stays. */
export function withYamlFences(source: string): string {
  return source.replace(frontMatter, (matter) =>
    matter.replace(/^(?:\+\+\+|---)(?=[ \t]*$)/gm, (fence) => (fence === '+++' ? '---' : '+++'))
  )
}

/** The data of some TOML, or nothing if it is not valid. */
export function readToml(text: string): Attributes | undefined {
  try {
    return parse(text) as Attributes
  } catch (thrown) {
    if (thrown instanceof TomlError) return undefined
    throw thrown
  }
}

/** Strings, comments and brackets, which decide whether a value runs on to the next line. */
const token = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*|[[\]{}\n]/g

/** Gives TOML front matter one child for each top-level key, each comment line between them, and each whole table. */
export function readFields(source: string, block: PageBlock): void {
  const lines = linesOf(source, block.start, block.end, '').slice(1, -1)
  const starts = new Set([0])
  let depth = 0
  for (const {0: found, index} of lines
    .map(({text}) => text)
    .join('\n')
    .matchAll(token)) {
    if (found === '[' || found === '{') depth++
    else if (found === ']' || found === '}') depth--
    else if (found === '\n' && depth <= 0) starts.add(index + 1)
  }

  let offset = 0
  let isInTable = false
  for (const {start, text} of lines) {
    const written = text.trim()
    const end = start + text.trimEnd().length
    const last = block.children.at(-1)
    const isTable = starts.has(offset) && written.startsWith('[')
    const continues = !isTable && (isInTable || !starts.has(offset))
    if (written && last && continues) last.end = end
    else if (written)
      block.children.push(createBlock(written.startsWith('#') ? 'comment' : 'field', start, end, '', block))
    isInTable ||= isTable
    offset += text.length + 1
  }
}
