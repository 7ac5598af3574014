import type {Element} from 'hast'
import type {Code, RootContent} from 'mdast'
import type {RawBlock, RegionData} from './nodes.js'

/** Makes the code node that shows a raw block. */
export function codeOf({name, attributes: {language, metadata}, value, position}: RawBlock): Code {
  const lang = (typeof language === 'string' && language ? language : name).replace(/\s+/g, '-')
  const meta = typeof metadata === 'string' ? metadata.replace(/\s+/g, ' ').trim() : ''
  return {type: 'code', lang, meta: meta || null, value, ...(position && {position})}
}

/** What the `code` child of each rendered block was at first. */
const shown = new WeakMap<RawBlock, Code>()

/**
 * Gives a raw block a `code` child, which is what remark plugins for diagrams and highlighting look for.
 * remark-rehype has to make an element of the block itself. That is the `<pre>` for as long as the child is
 * untouched, and a `<div>` around whatever a later plugin makes of it: hence the getters.
 *
 * The type has no `children`: as an optional field it would break `'children' in node` for all users of mdast.
 */
export function showAsCode(block: RawBlock, data: RegionData): void {
  if (!reworked(block)) {
    shown.set(block, codeOf(block))
    Object.assign(block, {children: [codeOf(block)]})
  }
  if (data.hName !== undefined && data.hName !== 'pre') return
  define(data, 'hName', () => (reworked(block) ? 'div' : 'pre'))
  define(data, 'hChildren', () => (reworked(block) ? undefined : [elementOf(codeOf(block))]))
}

/** What later plugins made of a rendered block's `code` child, if they touched it. */
export function reworked(block: RawBlock): RootContent[] | undefined {
  const code = shown.get(block)
  if (!code) return undefined
  const {children} = block as RawBlock & {children: RootContent[]}
  const child = onlyCode(children, code)
  return child?.value === code.value && !child.data ? undefined : children
}

/** Gives a raw block's text with any edit to its `code` child, or nothing if a plugin has replaced that child by something else. */
export function rawTextOf(block: RawBlock): string | undefined {
  const children = reworked(block)
  return children ? onlyCode(children, codeOf(block))?.value : block.value
}

function onlyCode([child, other]: RootContent[], {lang, meta}: Code): Code | undefined {
  return !other && child?.type === 'code' && child.lang === lang && child.meta === meta ? child : undefined
}

function define(data: RegionData, key: keyof RegionData, get: () => unknown): void {
  const common = {configurable: true, enumerable: true}
  const set = (value: unknown): void => {
    Object.defineProperty(data, key, {...common, writable: true, value})
  }
  Object.defineProperty(data, key, {...common, get, set})
}

/** Makes the element that remark-rehype would make of a code fence. */
function elementOf({lang, meta, value}: Code): Element {
  return {
    type: 'element',
    tagName: 'code',
    properties: {className: [`language-${lang}`]},
    children: [{type: 'text', value: value && `${value}\n`}],
    ...(meta && {data: {meta}})
  } as Element
}
