import remarkFrontmatter from 'remark-frontmatter'
import {frontMatterLines} from '../markers/source-lines.js'
import {readsToken, syntaxOf} from './extensions.js'
import type {Syntax} from './feature.js'

export const frontMatterSyntax: Syntax = syntaxOf(remarkFrontmatter)

/** Checked first, because remark-frontmatter loses every list and quote in a file whose `---` is never closed. */
export function startsWithFrontMatter(source: string): boolean {
  return frontMatterLines(source) > 0
}

/** Turns non-breaking spaces after the fences of front matter into spaces, which keeps every offset. */
export function withPlainFences(document: string): string {
  const open = /^\uFEFF?---[\t \u00A0]*(?=[\r\n]+\p{L}[^\s:]*:)/u.exec(document)?.[0]
  const close = open && /[\r\n]---[\t \u00A0]*(?=[\r\n]|$)/.exec(document)
  if (!close || !(open + close[0]).includes('\u00A0')) return document
  const plain = (fence: string): string => fence.replaceAll('\u00A0', ' ')
  const between = document.slice(open.length, close.index)
  return plain(open) + between + plain(close[0]) + document.slice(close.index + close[0].length)
}

export function readsFrontMatter(syntax: Syntax): boolean {
  return readsToken(syntax, 'yaml')
}
