// A translated heading keeps the id of its source, and Sätteri has no syntax for an id unless the site turns one on.
// So the id travels in a comment in the heading, which a small Sätteri plugin takes out again.
import type {Heading, PhrasingContent} from 'mdast'
import {toString as textOf} from 'mdast-util-to-string'

const label = 'remark-quilt-id:'
const inComment = new RegExp(`^(?:<!--|/\\*)${label}([\\da-f]*)(?:-->|\\*/)$`)

interface Context {
  removeNode(node: object): void
  setProperty(node: object, key: 'data', value: object): void
}

/** Gives the children of a heading with that comment. The id is in hexadecimal, so it cannot end the comment. */
export function withIdComment(heading: Heading, id: string, mdx: boolean): PhrasingContent[] {
  const text = label + Buffer.from(id).toString('hex')
  const comment: PhrasingContent = mdx
    ? {type: 'mdxTextExpression', value: `/*${text}*/`}
    : {type: 'html', value: `<!--${text}-->`}
  // Attributes in braces must stay at the end.
  return textOf(heading).endsWith('}') ? [comment, ...heading.children] : [...heading.children, comment]
}

/** Sätteri calls this for each page, and a page without such a comment gets no plugin. */
export function headingIdsPlugin({source}: {source: string}): object | undefined {
  return source.includes(label) ? {name: 'remark-quilt-heading-ids', heading: restoreId} : undefined
}

function restoreId(heading: Heading, context: Context): undefined {
  for (const child of heading.children) {
    const hex = child.type !== 'inlineCode' && 'value' in child ? inComment.exec(child.value)?.[1] : undefined
    if (hex === undefined) continue
    const id = Buffer.from(hex, 'hex').toString()
    context.removeNode(child)
    context.setProperty(heading, 'data', {...heading.data, hProperties: {...heading.data?.hProperties, id}})
  }
}
