import type {Options} from 'mdast-util-to-markdown'
import remarkGfm from 'remark-gfm'
import {handlersIn, syntaxOf} from '../../../parse/extensions.js'

/** remark-extend reads every file with GFM, whether the processor does or not. */
export const gfmSyntax = syntaxOf(remarkGfm)

/** Writes what such a file holds. GFM's escapes outside tables are left out, as they would change other pages. */
export const gfmWriter: Options = {
  handlers: handlersIn(gfmSyntax.toMarkdownExtensions),
  unsafe: ['|', '\n', '\r'].map((character) => ({character, inConstruct: 'tableCell'}))
}
