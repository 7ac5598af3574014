import type {RootContent} from 'mdast'
import {dirname, join, relative, resolve} from 'pathe'
import {mapStrings, scriptsOf} from '../mdx/javascript.js'
import {mapAttributes} from './attributes.js'

export type UrlMap = (url: string) => string

const linkAttribute = /^(?:href|xlink:?href)$/
const fileAttribute = /^(?:src|poster)$/
/** These attributes hold a URL only on some elements, and a component may use their names for anything. */
const elementAttribute = /^(?:object data|(?:blockquote|q|del|ins) cite|(?:body|table|td|th) background)$/
const mayHoldUrl = /src|href|poster|<object|cite|background|url\(|@import/i
/** A scheme, the site's root, the same page, a bundler's alias, or a placeholder that may turn into any of them. */
const notRelative = /^(?:[a-z][a-z\d+.-]*:|[/\\#?]|@[\w-]*\/|~\/|\{[{%]|$)/i
/** A `srcset` URL runs to white space, less commas at its end. Its descriptors run to a comma. */
const candidate = /([^\s,](?:\S*[^\s,])?)(,|\s[^,]*|$)/g
/** Matches a URL in CSS, or else a comment or a string, in which `url(` is only text. */
const inCss =
  /(\burl\(\s*|@import\s*(?=["']))(?:"([^"\n]*)"|'([^'\n]*)'|((?:\\.|[^\s"'()\\])+)(?=\s*\)))|\/\*[\s\S]*?(?:\*\/|$)|"[^"\n]*"|'[^'\n]*'/gi

/** Changes all URLs of one node, which may be a link, an image, a definition, HTML or JSX. */
export function mapUrls(node: RootContent, map: UrlMap): void {
  if ('url' in node) node.url = map(node.url)
  if (node.type !== 'html' && !node.type.startsWith('mdxJsx')) return
  mapAttributes(node, mayHoldUrl, (value, name, element) => {
    if (name === 'style') return mapInCss(value, map)
    if (name === 'srcset' || name === 'imagesrcset')
      return value.replace(candidate, (_, url: string, rest: string) => map(url) + rest)
    const isUrl =
      linkAttribute.test(name) || fileAttribute.test(name) || elementAttribute.test(`${element} ${name}`)
    return isUrl ? map(value) : value
  })
  for (const script of styleScriptsOf(node)) mapStrings(script, (css) => mapInCss(css, map))
}

/** Changes only the URLs that a reader can follow, and not those of embedded files. */
export function mapLinks(node: RootContent, map: UrlMap): void {
  if (node.type === 'link' || node.type === 'definition') node.url = map(node.url)
  else mapAttributes(node, /href/i, (value, name) => (linkAttribute.test(name) ? map(value) : value))
}

/** In JSX, CSS is written in expressions: in a `style` prop, and inside a `<style>`. */
function styleScriptsOf(node: RootContent): ReturnType<typeof scriptsOf> {
  if (node.type !== 'mdxJsxFlowElement' && node.type !== 'mdxJsxTextElement') return []
  const attributes = node.attributes.filter((prop) => 'name' in prop && prop.name === 'style')
  return [{...node, attributes}, ...(node.name === 'style' ? node.children : [])].flatMap(scriptsOf)
}

function mapInCss(css: string, map: UrlMap): string {
  return css.replace(inCss, (written, start?: string, double?: string, single?: string, bare?: string) => {
    const url = double ?? single ?? bare ?? ''
    const mapped = start ? map(url) : url
    if (mapped === url) return written
    // The name of a folder on the way may hold a character that would end the URL.
    const mark = double === undefined ? (single === undefined ? '' : "'") : '"'
    const ending = bare === undefined ? new RegExp(mark, 'g') : /(?<!\\)['()]/g
    return start + mark + mapped.replace(ending, (found) => `%${found.charCodeAt(0).toString(16)}`) + mark
  })
}

/** Makes a function for the URLs that were written in the file `from`, and now stand in the file `to`. */
export function rebaser(from: string, to: string): UrlMap | undefined {
  const [source, target] = [escapePath(dirname(from)), escapePath(dirname(to))]
  if (source === target) return undefined
  return (url) => {
    if (notRelative.test(url.trim())) return url
    const [, path = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? []
    // `resolve` stops at the top of the disk, but a URL can climb higher.
    const result =
      climbs(path) < source.split('/').filter(Boolean).length
        ? relative(target, resolve(source, path))
        : join(relative(target, source), path).replace(/^\.\/?$/, '')
    const isBare = !path.startsWith('.') && result !== '' && !notRelative.test(result)
    const slash = /(?:^|\/)\.{0,2}$/.test(path) && result !== '' && !result.endsWith('/') ? '/' : ''
    return (isBare || climbs(result) > 0 ? '' : './') + result + slash + rest
  }
}

/** The URL of the file `path` on the page `from`. */
export function urlOf(path: string, from: string): string {
  const url = escapePath(relative(dirname(from), path))
  return url.startsWith('../') ? url : `./${url}`
}

function climbs(path: string): number {
  return path.split('/').filter((segment) => segment === '..').length
}

function escapePath(path: string): string {
  return path.replace(/[\s"#%,?]/g, encodeURIComponent)
}
