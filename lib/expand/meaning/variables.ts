import type {Root, RootContent} from 'mdast'
import type {MdxJsxFlowElement} from 'mdast-util-mdx-jsx'
import {isRegion} from '../../tree/nodes.js'
import {paragraphFor, placedAs} from '../../tree/positions.js'
import {descendants} from '../../tree/walk.js'
import type {Attributes} from '../../values/attributes.js'
import {isRecord} from '../../values/json.js'
import type {Budget} from '../copy.js'
import type {Variables} from '../importer.js'

const placeholder = /\{\{ *([^\s{}]+) *\}\}/g
const withValue: ReadonlySet<string> = new Set([
  'text',
  'code',
  'inlineCode',
  'rawBlock',
  'math',
  'inlineMath'
])
const fields = ['url', 'title', 'alt', 'lang', 'meta'] as const

/** One pass, so a value is never searched for placeholders of its own. */
export function fill(text: string, variables: Variables, adapt?: (value: string) => string): string {
  if (variables.size === 0 || !text.includes('{{')) return text
  return text.replace(placeholder, (written, name: string) => {
    const value = variables.get(name)
    return value === undefined ? written : (adapt?.(value) ?? value)
  })
}

export function fillVariables(tree: Root, variables: Variables, budget: Budget): void {
  const charged = budget.charge
  const asHtml = (value: string): string =>
    charged(value.replace(/["&'<=>`]/g, (character) => `&#${character.charCodeAt(0)};`))
  // To MDX, `{{plan}}` is an expression that makes an object.
  const meantBy = (expression: string): string | undefined => {
    const value = variables.get(/^\{ *([^\s{}]+) *\}$/.exec(expression)?.[1] ?? '')
    return value && charged(value)
  }
  const resolve = (node: RootContent): RootContent => {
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
        typeof prop.value === 'string'
          ? fill(prop.value, variables, charged)
          : (meantBy(prop.value.value) ?? prop.value)
    }
  }

  const fillData = (value: unknown): unknown => {
    if (typeof value === 'string') return fill(value, variables, charged)
    if (Array.isArray(value)) return value.map(fillData)
    if (!isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype) return value
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fillData(item)]))
  }

  for (const node of [tree, ...descendants(tree.children)]) {
    if ('children' in node) node.children = node.children.map(resolve) as never
    if (node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement') fillProps(node)
    else if (node.type === 'html') node.value = fill(node.value, variables, asHtml)
    else if ('value' in node && withValue.has(node.type)) node.value = fill(node.value, variables, charged)
    if (isRegion(node)) {
      node.attributes = fillData(node.attributes) as Attributes
      if (node.id !== undefined) node.id = fill(node.id, variables, charged)
    }
    const record = node as Partial<Record<(typeof fields)[number], unknown>>
    for (const field of fields) {
      const value = record[field]
      if (typeof value === 'string') record[field] = fill(value, variables, charged)
    }
  }
}
