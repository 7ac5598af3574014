import type {Program} from 'estree-jsx'
import {valueToEstree} from 'estree-util-value-to-estree'
import type {Nodes} from 'mdast'
import type {MdxJsxAttribute, MdxJsxFlowElement} from 'mdast-util-mdx-jsx'
import {toJson} from '../values/json.js'
import {bodyOf, isRegion, type Region} from './nodes.js'

/** Props that a framework, or a component that spreads its props, would run or inject. */
const active =
  /^(?:on[A-Z].*|style|dangerouslySetInnerHTML|innerHTML|outerHTML|src[Dd]oc|children|components|key|ref)$/

export function isSafeProp(name: string, value: unknown): boolean {
  // Browsers keep adding events, so every `on…` prop counts as a handler unless it is a boolean or a number.
  const isHandler = /^on[a-z]+$/i.test(name) && typeof value !== 'boolean' && typeof value !== 'number'
  return /^[a-z][\w-]*$/i.test(name) && !active.test(name) && !isHandler
}

const components = new WeakSet<Nodes>()

/** Whether a node is a region, or the component that a region was rendered as. */
export function standsForRegion(node: Nodes): boolean {
  return isRegion(node) || components.has(node)
}

/** The region as an MDX component, with its attributes as props. */
export function toComponent(region: Region, name: string): MdxJsxFlowElement {
  const value = bodyOf(region)
  const props = toJson({
    ...region.attributes,
    ...(region.id === undefined ? {} : {id: region.id}),
    ...(value === undefined ? {} : {value})
  })
  const origin = region.data?.origin
  const component: MdxJsxFlowElement = {
    type: 'mdxJsxFlowElement',
    name,
    attributes: Object.entries(props)
      .filter(([key, value]) => isSafeProp(key, value))
      .map(toAttribute),
    children: 'children' in region ? region.children : [],
    ...(origin && {data: {origin}}),
    position: region.position
  }
  components.add(component)
  return component
}

function toAttribute([name, value]: [string, unknown]): MdxJsxAttribute {
  if (typeof value === 'string') return {type: 'mdxJsxAttribute', name, value}
  return {
    type: 'mdxJsxAttribute',
    name,
    value: {type: 'mdxJsxAttributeValueExpression', ...expressionOf(value)}
  }
}

/** The fields of an MDX expression that gives `value`. */
export function expressionOf(value: unknown): {value: string; data: {estree: Program}} {
  const body = [{type: 'ExpressionStatement' as const, expression: valueToEstree(value)}]
  return {value: JSON.stringify(value), data: {estree: {type: 'Program', sourceType: 'module', body}}}
}
