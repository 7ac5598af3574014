import remarkFrontmatter from 'remark-frontmatter'
import {syntaxOf} from './extensions.js'
import type {Syntax} from './feature.js'

export const frontMatterSyntax: Syntax = syntaxOf(remarkFrontmatter)

/** Checked first, because remark-frontmatter loses every list and quote in a file whose `---` is never closed. */
export function startsWithFrontMatter(source: string): boolean {
  return /^---[\t ]*[\r\n]/.test(source) && /[\r\n]---[\t ]*(?:[\r\n]|$)/.test(source)
}

export function readsFrontMatter({fromMarkdownExtensions = []}: Syntax): boolean {
  return fromMarkdownExtensions.flat().some((extension) => extension.enter && 'yaml' in extension.enter)
}
