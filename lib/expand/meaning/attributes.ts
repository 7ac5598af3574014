import type {RootContent} from 'mdast'
import type {Token, Tokenizer} from 'parse5'
import {parse5} from '#parse5'

/** Gives the new value of an attribute. Both names are in lower case. The text of a `<style>` has the name `style`. */
export type AttributeMap = (value: string, name: string, element: string) => string

const rawText: ReadonlySet<string> = new Set(['script', 'style', 'textarea', 'title'])

/** Changes the plain attributes of a JSX element, or of the tags in an HTML node whose text matches `hint`. */
export function mapAttributes(node: RootContent, hint: RegExp, map: AttributeMap): void {
  if (node.type === 'html' && hint.test(node.value)) node.value = mapInHtml(node.value, map)
  if (node.type !== 'mdxJsxFlowElement' && node.type !== 'mdxJsxTextElement') return
  for (const prop of node.attributes) {
    if (prop.type === 'mdxJsxAttribute' && typeof prop.value === 'string')
      prop.value = map(prop.value, prop.name.toLowerCase(), node.name?.toLowerCase() ?? '')
  }
}

/** HTML in Markdown comes in unbalanced pieces, so it is tokenized, not parsed, and all else stays as written. */
function mapInHtml(html: string, map: AttributeMap): string {
  let result = ''
  let done = 0
  const replace = (start: number, end: number, text: string): void => {
    result += html.slice(done, start) + text
    done = end
  }
  let styleStart: number | undefined
  const onStartTag = ({tagName, attrs, location}: Token.TagToken): void => {
    if (rawText.has(tagName)) tokenizer.state = parse5().TokenizerMode.RAWTEXT
    if (tagName === 'style') styleStart = location?.endOffset
    for (const {name, value} of attrs) {
      const place = location?.attrs?.[name]
      const mapped = map(value, name, tagName)
      if (!place || mapped === value) continue
      const mark = html[place.endOffset - 1] === "'" ? "'" : '"'
      const text = mapped.replaceAll('&', '&amp;').replaceAll(mark, `&#${mark.charCodeAt(0)};`)
      replace(place.startOffset + name.length, place.endOffset, `=${mark}${text}${mark}`)
    }
  }
  const onEnd = ({location}: Token.TagToken | Token.EOFToken): void => {
    const end = location?.startOffset ?? html.length
    if (styleStart !== undefined) replace(styleStart, end, map(html.slice(styleStart, end), 'style', 'style'))
    styleStart = undefined
  }
  const skip = (): void => {}
  const tokenizer: Tokenizer = new (parse5().Tokenizer)(
    {sourceCodeLocationInfo: true},
    {
      onStartTag,
      onEndTag: onEnd,
      onEof: onEnd,
      onComment: skip,
      onDoctype: skip,
      onCharacter: skip,
      onNullCharacter: skip,
      onWhitespaceCharacter: skip
    }
  )
  tokenizer.write(html, true)
  return result + html.slice(done)
}
