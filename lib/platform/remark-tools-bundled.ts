import {toMarkdown} from 'mdast-util-to-markdown'
import remarkDirective from 'remark-directive'
import remarkMdx from 'remark-mdx'

export const remarkTools = {
  directive: () => remarkDirective,
  mdx: () => remarkMdx,
  toMarkdown: () => toMarkdown
}
