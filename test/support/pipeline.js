import rehypeStringify from 'rehype-stringify'
import remarkParse from 'remark-parse'
import remarkRehype from 'remark-rehype'
import remarkStringify from 'remark-stringify'
import {unified} from 'unified'
import {removePosition} from 'unist-util-remove-position'
import {VFile} from 'vfile'

/** `plugins` is a unified list: `[remarkGfm, [remarkParts, {separator: '%%'}]]`. */
export const remark = (plugins) => unified().use(remarkParse).use(plugins)

export const markdownProcessor = (plugins, settings) => remark(plugins).use(remarkStringify, settings)

export const htmlProcessor = (plugins) =>
  remark(plugins)
    .use(remarkRehype, {allowDangerousHtml: true})
    .use(rehypeStringify, {allowDangerousHtml: true})

/** HTML without the line breaks between tags. */
export const toHtml = (plugins, input) =>
  String(htmlProcessor(plugins).processSync(input)).replace(/>\n+</g, '><')

export const toMarkdown = (plugins, input, settings) =>
  String(markdownProcessor(plugins, settings).processSync(input))

/** Parses and runs. A thrown message is returned as `thrown`; any other error is a failure. */
export function run(plugins, input) {
  const processor = remark(plugins)
  const file = new VFile(input)
  let tree = processor.parse(file)
  let thrown
  try {
    tree = processor.runSync(tree, file)
  } catch (error) {
    if (!file.messages.includes(error)) throw error
    thrown = error
  }
  return {tree, file, thrown, data: file.data.quilt, messages: file.messages.map(brief)}
}

/** `3:1 error section-schema` */
export const brief = ({line, column, fatal, ruleId}) =>
  `${line}:${column} ${fatal ? 'error' : 'warning'} ${ruleId}`

export function withoutPositions(tree) {
  const copy = structuredClone(tree)
  removePosition(copy, {force: true})
  return copy
}

/** A tree on one line: `section#a(part("left") part(heading))`. */
export function sketch(node) {
  if (node.type === 'root') return node.children.map(sketch).join(' ')
  if (node.type === 'paragraph')
    return JSON.stringify(node.children.map((child) => child.value ?? `<${child.type}>`).join(''))
  const name = node.id === undefined ? node.type : `${node.type}#${node.id}`
  if (node.type === 'heading' || node.type === 'table' || !node.children) return name
  return `${name}(${node.children.map(sketch).join(' ')})`
}

/** unified attaches a function once, so a second attachment needs a second function. */
export const again = (plugin) =>
  function () {
    return plugin.call(this)
  }
