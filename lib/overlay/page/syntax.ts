import type {Root} from 'mdast'
import type {Grammar} from '../../markers/grammar.js'
import {parseStandalone} from '../../parse/standalone.js'
import {allGrammars} from '../../syntax/catalog.js'
import {fenceGrammar} from './fences.js'
import {mathGrammar, replaceFormulas} from './math.js'
import {startsWithToml, withYamlFences} from './toml-block.js'

/** How a page is read. An overlay stores it, so that every host finds the same blocks. */
export interface SyntaxOptions {
  /** Whether the page is Markdown or MDX. Default: `'mdx'` if it has an `import` or `export`, else `'md'`. */
  format?: 'md' | 'mdx'
  /** The opt-in syntax that the page is written in. Default: none. */
  dialect?: 'multidoc' | 'keyed'
  /** The line that separates parts. Default: `'|||'`. */
  separator?: string
}

/** Version 2 added `:::` containers, alerts, maths and TOML front matter, which version 1 reads as paragraphs. */
export type OverlayVersion = 1 | 2

/** It is raised only when an older release would misread an overlay. Every earlier version must keep opening. */
export const latestVersion = 2

export interface PageSyntax extends SyntaxOptions {
  /** The overlay version whose rules cut the page into blocks. Default: the latest. */
  version?: OverlayVersion
}

/** Hand-written overlays name no version, so they are always read as the first release read them. */
export const forHandwritten = (syntax: PageSyntax): PageSyntax => ({...syntax, version: 1})

/** Whether the text may hold something that only version 2 reads. If not, both versions find the same blocks. */
export const mayNeedVersion2 = (text: string): boolean => /:::|\$\$|> ?\[!/.test(text) || startsWithToml(text)

/** What this finds does not depend on the plugins of a host. `bare` says that the front matter was taken off. */
export function parseMarkdown(text: string, syntax: PageSyntax, bare = false): Root {
  const mdx = syntax.format === 'mdx'
  const parse = (value: string): Root =>
    parseStandalone(value, {grammars: grammarsFor(syntax), mdx, frontMatter: bare ? 'removed' : 'always'})
  if (syntax.version === 1) return parse(text)
  const fenced = bare ? text : withYamlFences(text)
  try {
    return parse(fenced)
  } catch (thrown) {
    // MDX takes the braces of a formula for JavaScript. Formulas are compared as written, so a mask loses nothing.
    const masked = replaceFormulas(fenced, (formula) => formula.replace(/[{}<]/g, '\uFFFC'))
    if (!mdx || masked === fenced) throw thrown
    return parse(masked)
  }
}

export function grammarsFor(syntax: PageSyntax): Grammar[] {
  const {version = latestVersion} = syntax
  return [...allGrammars(syntax, version), ...(version > 1 ? [fenceGrammar, mathGrammar] : [])]
}
