import type {Nodes, Root, RootContent} from 'mdast'
import type {MdxJsxAttribute} from 'mdast-util-mdx-jsx'
import type {DefaultTreeAdapterTypes as Html} from 'parse5'
import {importTools} from '#import-tools'
import {parse5} from '#parse5'
import {error} from '../../messages/problem.js'
import {expressionOf} from '../../tree/component.js'
import {placedAs} from '../../tree/positions.js'
import {descendants} from '../../tree/walk.js'
import {ImportError} from '../importer.js'

const holdsBlocks =
  /^(?:root|blockquote|listItem|footnoteDefinition|containerDirective|section|part|block|segment)$/
const verbatim: ReadonlySet<string> = new Set(['pre', 'script', 'style', 'textarea'])
const holdsNoText = /^(?:table|thead|tbody|tfoot|tr|colgroup|ul|ol|dl|select|picture)$/
const slot = /<!--\uE000(\d+)-->/
const deepestElement = 200

interface ConversionContext {
  /** The Markdown between the pieces of HTML. */
  siblings: RootContent[]
  /** The node whose place the new nodes get. */
  model: Nodes
  flow: boolean
  verbatim: boolean
  depth: number
}

/**
 * MDX cannot render `html` nodes, so they become JSX. One element may be spread over several nodes with Markdown
 * between them, so all children of a parent are parsed as one text, with a comment in the place of each other node.
 */
export function htmlToJsx(tree: Root): void {
  for (const parent of [tree, ...descendants(tree.children)]) {
    if (!('children' in parent)) continue
    const siblings: RootContent[] = parent.children
    const model = siblings.find((node) => node.type === 'html')
    if (!model) continue
    const flow = holdsBlocks.test(parent.type)
    const text = siblings.map((node, index) => (node.type === 'html' ? node.value : `<!--\uE000${index}-->`))
    const left = [...siblings]
    const scope = {siblings: left, model, flow, verbatim: false, depth: 0}
    const children = convert(parse5().parseFragment(text.join(flow ? '\n' : '')).childNodes, scope, flow)
    // An unclosed tag or comment hides the placeholders after it, so their nodes are added at the end.
    const hidden = left.filter((node) => node && node.type !== 'html')
    parent.children = [...children, ...hidden] as never
  }
}

function convert(nodes: Html.ChildNode[], scope: ConversionContext, dropsSpace: boolean): RootContent[] {
  const take = (index: string): RootContent[] => {
    const node = scope.siblings[Number(index)]
    delete scope.siblings[Number(index)]
    return node && node.type !== 'html' ? [node] : []
  }
  return nodes.flatMap((node): RootContent[] => {
    if ('tagName' in node) return [element(node, scope)]
    if ('data' in node) return node.data.startsWith('\uE000') ? take(node.data.slice(1)) : []
    if (!('value' in node)) return []
    return node.value.split(slot).flatMap((value, index): RootContent[] => {
      if (index % 2) return take(value)
      if (!value || (dropsSpace && /^[\t\n ]+$/.test(value))) return []
      // Text loses the spaces around its line ends; an expression does not.
      const text: RootContent = scope.verbatim
        ? {type: 'mdxTextExpression', ...expressionOf(value)}
        : {type: 'text', value}
      return [placedAs(text, scope.model)]
    })
  })
}

function element(node: Html.Element, outer: ConversionContext): RootContent {
  if (outer.depth > deepestElement)
    throw new ImportError(
      error('import-depth', `Cannot import HTML that is nested more than ${deepestElement} levels deep`)
    )
  const {childNodes} = 'content' in node ? (node as Html.Template).content : node
  const flow = outer.flow && holdsSlot(childNodes)
  const scope = {
    ...outer,
    flow,
    verbatim: outer.verbatim || verbatim.has(node.tagName),
    depth: outer.depth + 1
  }
  const children = convert(childNodes, scope, !scope.verbatim && (flow || holdsNoText.test(node.tagName)))
  const attributes = node.attrs.flatMap(({name, value, prefix}) =>
    attribute(prefix ? `${prefix}:${name}` : name, value)
  )
  const type = flow || (outer.flow && children.length === 0) ? 'mdxJsxFlowElement' : 'mdxJsxTextElement'
  return placedAs({type, name: node.tagName, attributes, children} as RootContent, outer.model)
}

function holdsSlot(roots: Html.ChildNode[]): boolean {
  const nodes = [...roots]
  for (const node of nodes) {
    if ('data' in node && node.data.startsWith('\uE000')) return true
    if ('childNodes' in node) for (const child of node.childNodes) nodes.push(child)
  }
  return false
}

/** Spells an attribute as React does, which the other JSX runtimes accept too. */
function attribute(written: string, value: string): MdxJsxAttribute[] {
  const type = 'mdxJsxAttribute'
  if (!/^[a-z_][\w-]*(?::[\w-]+)?$/i.test(written)) return []
  if (written === 'style') {
    const style = expressionOf(styleOf(value))
    return [{type, name: written, value: {type: 'mdxJsxAttributeValueExpression', ...style}}]
  }
  const {find, hastToReact, html} = importTools.properties()
  const {defined, property, boolean, overloadedBoolean} = find(html, written)
  const keepsName = !defined || /^(?:data-|aria-|on)/.test(written)
  const name = keepsName ? written : (hastToReact[property] ?? property)
  return [{type, name, value: boolean || (overloadedBoolean && !value) ? null : value}]
}

/** As in a browser, a broken declaration is skipped. */
function styleOf(text: string): Record<string, string> {
  const read = (css: string): Record<string, string> | undefined => {
    try {
      return importTools.styles().default(css, {reactCompat: true})
    } catch {
      return undefined
    }
  }
  return read(text) ?? Object.assign({}, ...text.split(';').map(read))
}
