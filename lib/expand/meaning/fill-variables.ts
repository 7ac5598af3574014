import {slug} from 'github-slugger'
import type {Root, RootContent} from 'mdast'
import type {MdxJsxFlowElement} from 'mdast-util-mdx-jsx'
import {isRegion} from '../../tree/nodes.js'
import {paragraphFor, placedAs} from '../../tree/positions.js'
import {descendants} from '../../tree/walk.js'
import type {Attributes} from '../../values/attributes.js'
import {isRecord} from '../../values/json.js'
import type {Budget} from '../copy.js'
import type {Variables} from '../variables.js'

const withValue: ReadonlySet<string> = new Set([
  'text',
  'code',
  'inlineCode',
  'rawBlock',
  'math',
  'inlineMath'
])
const fields = ['url', 'title', 'alt', 'lang', 'meta'] as const
/** A syntax plugin such as remark-math keeps a second copy of a node's text in these, and the HTML is made from it. */
const renderedFields = ['hChildren', 'hProperties'] as const

/** Fills the placeholders in all text, code, URLs and attributes of a tree. A value always stays plain text. */
export function fillVariables(tree: Root, variables: Variables, {charge}: Budget): void {
  const fill = (text: string): string => variables.fill(text, charge)
  // To MDX, `{{plan}}` is an expression that makes an object.
  const meantBy = (expression: string): string | undefined => {
    const name = /^\{ *([^\s{}]+) *\}$/.exec(expression)?.[1]
    const value = name && variables.get(name.normalize())
    return value && charge(value)
  }
  const fillExpression = (node: RootContent): RootContent => {
    if (node.type !== 'mdxTextExpression' && node.type !== 'mdxFlowExpression') return node
    const value = meantBy(node.value)
    if (value === undefined) return node
    return node.type === 'mdxFlowExpression'
      ? paragraphFor(node, value)
      : placedAs({type: 'text', value}, node)
  }
  const fillProps = ({attributes}: Pick<MdxJsxFlowElement, 'attributes'>): void => {
    for (const prop of attributes) {
      if (prop.type !== 'mdxJsxAttribute' || !prop.value) continue
      prop.value =
        typeof prop.value === 'string' ? fill(prop.value) : (meantBy(prop.value.value) ?? prop.value)
    }
  }
  const fillData = <Value>(value: Value): Value => {
    if (typeof value === 'string') return fill(value) as Value
    if (Array.isArray(value)) return value.map(fillData) as Value
    if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fillData(item)])) as Value
  }
  const fillFields = (record: Record<string, unknown>, keys: readonly string[]): void => {
    for (const key of keys) if (record[key]) record[key] = fillData(record[key])
  }

  const fillNode = (node: Root | RootContent): void => {
    if (node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement') fillProps(node)
    else if (node.type === 'html') node.value = fillHtml(node.value, variables, charge)
    else if ('value' in node && withValue.has(node.type)) node.value = fill(node.value)
    if (isRegion(node)) {
      node.attributes = fillData<Attributes>(node.attributes)
      if (node.id !== undefined) node.id = fill(node.id)
    } else if (node.type.endsWith('Directive')) fillFields(node as never, ['attributes'])
    if (node.type === 'heading' && node.data?.anchorTitle) {
      const {anchorTitle, hProperties} = node.data
      const title = fill(anchorTitle)
      if (title !== anchorTitle)
        node.data = {...node.data, anchorTitle: undefined, hProperties: {...hProperties, id: slug(title)}}
    }
    fillFields(node as never, fields)
    if (node.data) fillFields(node.data as never, renderedFields)
  }

  // An include fills its own label and attributes when it is followed. Filling them here too would search values again.
  const inIncludes = new Set<RootContent>()
  for (const node of [tree, ...descendants(tree.children)]) {
    if ((node.type === 'leafDirective' || node.type === 'textDirective') && node.name === 'include')
      for (const inner of descendants([node])) inIncludes.add(inner)
    if (inIncludes.has(node as RootContent)) continue
    if ('children' in node) node.children = node.children.map(fillExpression) as never
    fillNode(node)
  }
}

/** Matches a start tag, or else text up to the next `<`. */
const tagOrText = /(<[a-z](?:=\s*(?:"[^"]*"|'[^']*')|[^=>]+|=)*)|<?[^<]*/gi
/** Matches a quoted value, an unquoted value, or the names and spaces between values. */
const partOfTag = /(=\s*(?:"[^"]*"|'[^']*'))|=\s*((?:\{\{ *[^\s{}]+ *\}\}|\S)+)|[^=]+/g

/** Escapes each value for its place. In a tag a space would start another attribute, so an unquoted value gets quotes. */
function fillHtml(html: string, variables: Variables, charge: (text: string) => string): string {
  if (!html.includes('{{')) return html
  const fill = (text: string, special = /["&'<=>`]/g): string =>
    variables.fill(text, (value) => charge(value.replace(special, (found) => `&#${found.charCodeAt(0)};`)))
  const fillPart = (part: string, quoted?: string, unquoted?: string): string => {
    if (quoted) return fill(part)
    if (!unquoted) return fill(part, /[\s"&'/<=>`]/g)
    const value = fill(unquoted)
    return value === unquoted ? part : `="${value.replaceAll('"', '&#34;')}"`
  }
  return html.replace(tagOrText, (text, tag?: string) =>
    tag ? tag.replace(partOfTag, fillPart) : fill(text)
  )
}
