// The suite says in `data` which element a node is to become, and only remark-rehype reads that. A processor that is
// given text must find the same there, so these nodes become tags: HTML in Markdown, and JSX in MDX.
import type {ElementContent, Properties} from 'hast'
import type {Nodes, Root, RootContent} from 'mdast'
import {find, html} from 'property-information'
import {isRegion} from '../../../lib/tree/nodes.js'
import {codeOf, reworked} from '../../../lib/tree/raw-code.js'
import {containers, isContainer} from '../../../lib/tree/walk.js'
import {toId} from '../../../lib/values/attributes.js'
import {withIdComment} from './heading-ids.js'

export interface TagSettings {
  mdx: boolean
  /** The processor has the plugin that reads a heading's id from a comment. Others get an anchor in the heading. */
  isSatteri: boolean
}

/** These cannot stand inside a tag, as their parents take no other children. */
const fixedChildren: ReadonlySet<string> = new Set(['listItem', 'tableRow', 'tableCell'])

export function withTags(tree: Root, settings: TagSettings): Root {
  const statements = takeNestedStatements(tree)
  const children = tree.children.flatMap((node) => convert(node, true, settings))
  return {...tree, children: [...statements, ...children]}
}

/** MDX allows `import` and `export` only outside all JSX, and a region is about to become JSX. */
function takeNestedStatements(tree: Root): RootContent[] {
  const statements: RootContent[] = []
  for (const parent of containers(tree)) {
    if (parent === tree || !parent.children.some(({type}) => type === 'mdxjsEsm')) continue
    statements.push(...parent.children.filter(({type}) => type === 'mdxjsEsm'))
    parent.children = parent.children.filter(({type}) => type !== 'mdxjsEsm') as never
  }
  return statements
}

function convert(node: RootContent, isBlock: boolean, settings: TagSettings): RootContent[] {
  const {hName, hProperties = {}, hChildren, ...data} = node.data ?? {}
  const tag = (name: string, content: RootContent[], properties = hProperties): RootContent[] =>
    element(name, properties, content, isBlock, settings.mdx)
  const convertAll = (nodes: RootContent[], areBlocks: boolean): RootContent[] =>
    nodes.flatMap((child) => convert(child, areBlocks, settings))
  const hasProperties = Object.keys(hProperties).length > 0

  if (node.type === 'rawBlock') {
    // The site's highlighter must see a fence, and makes the `<pre>` itself.
    const content = convertAll(reworked(node) ?? [codeOf(node)], true)
    return hName === 'pre' && !hasProperties
      ? content
      : tag(hName && hName !== 'pre' ? hName : 'div', content)
  }
  const holdsBlocks = isBlock && isContainer(node) && node.type !== 'mdxJsxTextElement'
  const children = 'children' in node ? convertAll(node.children, holdsBlocks) : undefined
  const own = {...node, ...(node.data && {data}), ...(children && {children})} as RootContent
  if (isRegion(node)) return tag(hName ?? 'div', children ?? [])
  if (own.type === 'heading' && !hName) {
    const {id: given, ...others} = hProperties
    const id = toId(given)
    if (id !== undefined && settings.isSatteri) own.children = withIdComment(own, id, settings.mdx)
    else if (id !== undefined)
      own.children.unshift(...(element('a', {id}, [], false, settings.mdx) as never[]))
    return Object.keys(others).length > 0 ? tag('div', [own], others) : [own]
  }
  if (hChildren) return tag(hName ?? (isBlock ? 'div' : 'span'), fromHast(hChildren, settings.mdx))
  if (fixedChildren.has(node.type) || !(hName || hasProperties)) return [own]
  if (!hName) return tag(isBlock ? 'div' : 'span', [own])
  if (children) return tag(hName, isBlock && !holdsBlocks ? [own] : children)
  return tag(hName, 'value' in node && node.value ? [{type: 'text', value: node.value}] : [])
}

function fromHast(nodes: ElementContent[], mdx: boolean): RootContent[] {
  return nodes.flatMap((node): RootContent[] => {
    if (node.type === 'element')
      return element(node.tagName, node.properties, fromHast(node.children, mdx), false, mdx)
    return node.type === 'text' ? [{type: 'text', value: node.value}] : []
  })
}

function element(
  name: string,
  properties: Properties,
  children: RootContent[],
  isBlock: boolean,
  mdx: boolean
): RootContent[] {
  const attributes = Object.entries(properties).flatMap(([key, value]) => {
    if (value === undefined || value === null || value === false) return []
    const text = value === true ? '' : [value].flat().join(' ')
    return {type: 'mdxJsxAttribute' as const, name: find(html, key).attribute, value: text}
  })
  if (mdx)
    return [
      {
        type: isBlock ? 'mdxJsxFlowElement' : 'mdxJsxTextElement',
        name,
        attributes,
        children
      } as Nodes as RootContent
    ]
  const escaped = (text: string): string => text.replace(/["&<>|\r\n]/g, (sign) => `&#${sign.charCodeAt(0)};`)
  const open = `<${name}${attributes.map(({name, value}) => ` ${name}="${escaped(value)}"`).join('')}>`
  return [{type: 'html', value: open}, ...children, {type: 'html', value: `</${name}>`}]
}
