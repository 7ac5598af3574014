import type {RootContent} from 'mdast'
import type {Token, Tokenizer} from 'parse5'
import {dirname, join, relative, resolve} from 'pathe'
import {parse5} from '#parse5'

export type UrlMap = (url: string) => string

const urlAttribute = /^(?:src|href|srcset|poster|xlink:?href)$/i
const rawText: ReadonlySet<string> = new Set(['script', 'style', 'textarea', 'title'])
/** A scheme, the site's root, the same page, a bundler's alias, or a placeholder that may turn into any of them. */
const notRelative = /^(?:[a-z][a-z\d+.-]*:|[/\\#?]|@[\w-]*\/|~\/|\{[{%]|$)/i
/** A `srcset` URL runs to white space, less commas at its end; its descriptors run to a comma. */
const candidate = /([^\s,](?:\S*[^\s,])?)(,|\s[^,]*|$)/g

/** Changes the URLs of one node: a link, an image, a definition, HTML or JSX. */
export function mapUrls(node: RootContent, map: UrlMap): void {
  if ('url' in node) node.url = map(node.url)
  else if (node.type === 'html') node.value = mapInHtml(node.value, map)
  else if (node.type === 'mdxJsxFlowElement' || node.type === 'mdxJsxTextElement') {
    for (const prop of node.attributes) {
      if (prop.type === 'mdxJsxAttribute' && typeof prop.value === 'string' && urlAttribute.test(prop.name))
        prop.value = mapAttribute(prop.name, prop.value, map)
    }
  }
}

/** For URLs that were written in the file `from`, and now stand in the file `to`. */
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

function mapAttribute(name: string, value: string, map: UrlMap): string {
  if (name.toLowerCase() !== 'srcset') return map(value)
  return value.replace(candidate, (_, url: string, rest: string) => map(url) + rest)
}

/** HTML in Markdown comes in unbalanced pieces, so it is tokenized, not parsed, and all else stays as written. */
function mapInHtml(html: string, map: UrlMap): string {
  if (!/src|href|poster/i.test(html)) return html
  let result = ''
  let done = 0
  const onStartTag = ({tagName, attrs, location}: Token.TagToken): void => {
    if (rawText.has(tagName)) tokenizer.state = parse5().TokenizerMode.RAWTEXT
    for (const {name, value} of attrs) {
      const place = location?.attrs?.[name]
      const mapped = place && urlAttribute.test(name) ? mapAttribute(name, value, map) : value
      if (!place || mapped === value) continue
      const mark = html[place.endOffset - 1] === "'" ? "'" : '"'
      const text = mapped.replaceAll('&', '&amp;').replaceAll(mark, `&#${mark.charCodeAt(0)};`)
      result += `${html.slice(done, place.startOffset + name.length)}=${mark}${text}${mark}`
      done = place.endOffset
    }
  }
  const skip = (): void => {}
  const tokenizer: Tokenizer = new (parse5().Tokenizer)(
    {sourceCodeLocationInfo: true},
    {
      onStartTag,
      onEndTag: skip,
      onComment: skip,
      onDoctype: skip,
      onEof: skip,
      onCharacter: skip,
      onNullCharacter: skip,
      onWhitespaceCharacter: skip
    }
  )
  tokenizer.write(html, true)
  return result + html.slice(done)
}
