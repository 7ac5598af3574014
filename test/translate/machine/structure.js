// What a translation must keep of a page. Stock remark reads it, so this shares no code with `overlay translate`.
import rehypeSlug from 'rehype-slug'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkOverlay, {applyOverlay} from 'remark-quilt/overlay'
import {visit} from 'unist-util-visit'
import {parse} from 'yaml'
import {htmlProcessor, remark} from '../../support/pipeline.js'

const parser = remark([remarkGfm, remarkFrontmatter])

const proseName = /(?:title|alt|description|label|text)$/i
const withoutProse = (text) =>
  text.replace(/([\w-]+)="[^"]*"/g, (all, name) => (proseName.test(name) ? name : all))

/** Tags, comments, scripts and code elements in raw HTML, and the `:::`, `{#id}` and `{{ }}` that remark takes for text. */
const markup =
  /<!--.*?-->|<(script|style|pre|code)\b.*?<\/\1>|<\/?[a-z](?:"[^"]*"|[^">])*>|^:{3,} ?\w*|\{#[^}]+\}|\{\{.*?\}\}/gims

function factsOf({type, children: _, position: __, alt: ___, value, ...rest}) {
  if (type === 'text' || type === 'html') return (value.match(markup) ?? []).map(withoutProse)
  if (type === 'yaml') return [JSON.stringify(parse(value), (key, own) => (proseName.test(key) ? '' : own))]
  // A line break in inline code is a space, and a shortcut reference becomes a full one.
  const text = type === 'inlineCode' ? value.replace(/\s*\n\s*/g, ' ') : value
  return [JSON.stringify({type, value: text, ...rest, referenceType: undefined})]
}

/** The blocks in order, with their depth. Within a block a language has its own order, so those facts are sorted. */
function structureOf(node, depth = 0) {
  if (node.children && !/^(?:paragraph|heading|tableCell)$/.test(node.type))
    return [`${depth} ${factsOf(node)}`, ...node.children.flatMap((child) => structureOf(child, depth + 1))]
  const facts = []
  visit(node, (inner) => void facts.push(...factsOf(inner)))
  return [`${depth} ${node.type} ${facts.sort().join(' ').replace(/\s+/g, ' ')}`]
}

function anchorsOf(file, plugins) {
  const processor = htmlProcessor([remarkGfm, remarkFrontmatter, ...plugins]).use(rehypeSlug)
  const html = String(processor.processSync(file))
  // A heading that names its id is compared by that id, which the structure has.
  return Array.from(
    html.matchAll(/<h\d id="([^"]*)">(.*)<\/h\d>/g),
    ([, id, title]) => /\{#.+\}/.exec(title)?.[0] ?? id
  )
}

/** The structure, code, addresses and anchors of a page, before and after. `options` are those of `remarkOverlay`. */
export function beforeAndAfter(file, po, options) {
  const {markdown} = applyOverlay(file.value, po)
  return {
    isTranslated: markdown !== file.value,
    before: [...structureOf(parser.parse(file.value)), ...anchorsOf(file, [])],
    after: [...structureOf(parser.parse(markdown)), ...anchorsOf(file, [[remarkOverlay, options]])]
  }
}
