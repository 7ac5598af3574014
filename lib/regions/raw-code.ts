import type {Element} from 'hast'
import type {Code, RootContent} from 'mdast'
import type {RawBlock, RegionData} from './nodes.js'

/** A raw block as a code fence would say it. */
export function codeOf({name, attributes: {language, metadata}, value, position}: RawBlock): Code {
  const lang = (typeof language === 'string' && language ? language : name).replace(/\s+/g, '-')
  const meta = typeof metadata === 'string' ? metadata.replace(/\s+/g, ' ').trim() : ''
  return {type: 'code', lang, meta: meta || null, value, ...(position && {position})}
}

/**
 * Gives a raw block a `code` child, which is what remark plugins for diagrams and highlighting look for.
 * remark-rehype has to make an element of the block itself. That is the `<pre>` for as long as the child is
 * untouched, and a `<div>` around whatever a later plugin makes of it: hence the getters.
 */
export function showAsCode(block: RawBlock, data: RegionData): void {
  const code = codeOf(block)
  const parent = Object.assign(block, {children: [{...code}] as RootContent[]})
  if (data.hName !== undefined && data.hName !== 'pre') return

  const isUntouched = (): boolean => {
    const [child, other] = parent.children
    if (other || child?.type !== 'code' || child.data) return false
    return child.value === code.value && child.lang === code.lang && child.meta === code.meta
  }
  define(data, 'hName', () => (isUntouched() ? 'pre' : 'div'))
  define(data, 'hChildren', () => (isUntouched() ? [elementOf(codeOf(block))] : undefined))
}

function define(data: RegionData, key: keyof RegionData, get: () => unknown): void {
  const common = {configurable: true, enumerable: true}
  const set = (value: unknown): void => {
    Object.defineProperty(data, key, {...common, writable: true, value})
  }
  Object.defineProperty(data, key, {...common, get, set})
}

/** The same as remark-rehype makes of a fence. */
function elementOf({lang, meta, value}: Code): Element {
  return {
    type: 'element',
    tagName: 'code',
    properties: {className: [`language-${lang}`]},
    children: [{type: 'text', value: value && `${value}\n`}],
    ...(meta && {data: {meta}})
  } as Element
}
