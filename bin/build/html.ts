import type {Root as Hast} from 'hast'
import type {Heading, Root} from 'mdast'
import rehypeStringify from 'rehype-stringify'
import remarkRehype from 'remark-rehype'
import {unified} from 'unified'
import type {VFile} from 'vfile'
import {headingsIn, readHeading} from '../../lib/tree/headings.js'
import {addTitles, toDocument} from './standalone.js'

// Raw HTML is part of Markdown, and dropping it would lose content.
const html = unified()
  .use(remarkRehype, {allowDangerousHtml: true})
  .use(rehypeStringify, {allowDangerousHtml: true})
  .freeze()

export async function toHtml(tree: Root, file: VFile, standalone = false): Promise<string> {
  for (const heading of headingsIn(tree.children)) applyExplicitId(heading)
  const title = standalone ? addTitles(tree) : undefined
  const content: Hast = await html.run(tree, file)
  const text = html.stringify(standalone ? toDocument(content, file, title) : content)
  return text && `${text}\n`
}

/** Makes an attribute of a heading's `{#id}` or `<!-- #id -->`. The same in code is text. */
function applyExplicitId(heading: Heading): void {
  const last = heading.children.at(-1)
  if ((last?.type !== 'text' && last?.type !== 'html') || !last.value.includes('#')) return
  const {id} = readHeading(heading)
  if (id === undefined) return
  if (last.type === 'text') last.value = last.value.replace(/\s?\{#[^\s{}]+\}\s*$/, '')
  heading.data = {...heading.data, hProperties: {id, ...heading.data?.hProperties}}
}
