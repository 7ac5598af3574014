import type {Root} from 'mdast'
import remarkDirective from 'remark-directive'
import remarkGfm from 'remark-gfm'
import remarkMdx from 'remark-mdx'
import type {PluggableList, Processor} from 'unified'
import {syntaxOf} from '../../../lib/parse/extensions.js'
import {descendants} from '../../../lib/tree/walk.js'
import type {TagSettings} from './tags.js'

/** What the site's processor reads, so far as that decides where a block ends or whether a text can be parsed. */
export interface Dialect extends TagSettings {
  gfm: boolean
  directive?: unknown
  math?: unknown
  headingAttributes?: unknown
}

export function syntaxPlugins(dialect: Dialect): PluggableList {
  const plugins: PluggableList = dialect.gfm ? [remarkGfm] : []
  if (dialect.directive) plugins.push(blockDirectives)
  if (dialect.mdx) plugins.push(remarkMdx, [allowBraces, dialect])
  return plugins
}

/** Containers decide where regions end. A directive in text is left to the site's processor, and copied as text. */
function blockDirectives(this: Processor): undefined {
  const {micromarkExtensions, fromMarkdownExtensions, toMarkdownExtensions} = syntaxOf(remarkDirective)
  const data = this.data()
  data.micromarkExtensions = [
    ...(data.micromarkExtensions ?? []),
    ...micromarkExtensions.map(({flow = {}}) => ({flow}))
  ]
  data.fromMarkdownExtensions = [...(data.fromMarkdownExtensions ?? []), ...fromMarkdownExtensions]
  const writers = toMarkdownExtensions.map(({handlers}) => ({handlers}))
  data.toMarkdownExtensions = [...(data.toMarkdownExtensions ?? []), ...writers]
}

const signs = '{}<'
/** Noncharacters, which no text holds. */
const masks = '\uFDD1\uFDD2\uFDD3'

/** Sätteri can read formulas and a heading's attributes in MDX, where remark-mdx takes their braces for JavaScript. */
function allowBraces(this: Processor, {math, headingAttributes}: Dialect): undefined {
  const patterns = [
    math ? /\$\$[^$]+\$\$|\$[^$\n]+\$/g : [],
    headingAttributes ? /(?<=^[ \t>]*#.*)\{[ \t]*[#.][^{}\n]*\}[ \t]*$/gm : []
  ].flat()
  const {parser} = this
  if (!parser || patterns.length === 0) return
  this.parser = (document, file) => {
    const mask = (part: string): string => part.replace(/[{}<]/g, (sign) => masks.charAt(signs.indexOf(sign)))
    try {
      return parser(document, file)
    } catch {
      const tree = parser(
        patterns.reduce((text, pattern) => text.replace(pattern, mask), document),
        file
      ) as Root
      for (const node of descendants(tree.children))
        if ('value' in node)
          node.value = node.value.replace(/[\uFDD1-\uFDD3]/g, (sign) => signs.charAt(masks.indexOf(sign)))
      return tree
    }
  }
}
