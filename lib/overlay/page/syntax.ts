import type {Root} from 'mdast'
import type {Grammar} from '../../markers/grammar.js'
import {parseStandalone} from '../../parse/standalone.js'
import {allGrammars} from '../../syntax/catalog.js'

/** How a page is read. An overlay stores it, so that every host finds the same blocks. */
export interface PageSyntax {
  /** Default: `mdx` if the page has an `import` or `export`, else `md`. */
  format?: 'md' | 'mdx'
  /** The opt-in syntax that the page is written in. */
  dialect?: 'multidoc' | 'keyed'
  /** The part separator, if not the default. */
  separator?: string
}

/** What this finds does not depend on the plugins of a host. `bare` says that the front matter was taken off. */
export function parseMarkdown(text: string, syntax: PageSyntax, bare = false): Root {
  return parseStandalone(text, {
    grammars: grammarsFor(syntax),
    mdx: syntax.format === 'mdx',
    frontMatter: bare ? 'removed' : 'always'
  })
}

export function grammarsFor(syntax: PageSyntax): Grammar[] {
  return allGrammars(syntax, 1)
}
