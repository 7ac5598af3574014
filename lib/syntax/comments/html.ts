import type {Token} from 'parse5'
import {parse5} from '#parse5'

export interface Tag {
  name: string
  /** Absent for an end tag. */
  attributes?: ReadonlyMap<string, string>
}

const holdsOnlyText: ReadonlySet<string> = new Set(['script', 'style', 'textarea'])

/**
 * The tags in a piece of HTML, and what is left without them and without comments.
 * Tokens, not a tree: Markdown cuts elements into pieces, and building a tree takes quadratic time in its depth.
 */
export function readHtml(html: string): {tags: Tag[]; text: string} {
  const {Tokenizer, TokenizerMode} = parse5()
  const tags: Tag[] = []
  let text = ''
  let from = 0
  const skip = ({location}: {location: Token.Location | null}): void => {
    text += html.slice(from, location?.startOffset)
    from = location?.endOffset ?? from
  }
  const keep = (): void => {}
  const tokenizer = new Tokenizer(
    {sourceCodeLocationInfo: true},
    {
      onStartTag(token) {
        skip(token)
        tags.push({
          name: token.tagName,
          attributes: new Map(token.attrs.map(({name, value}) => [name, value]))
        })
        if (holdsOnlyText.has(token.tagName)) tokenizer.state = TokenizerMode.RAWTEXT
      },
      onEndTag(token) {
        skip(token)
        tags.push({name: token.tagName})
      },
      onComment: skip,
      onDoctype: skip,
      onEof: keep,
      onCharacter: keep,
      onNullCharacter: keep,
      onWhitespaceCharacter: keep
    }
  )
  tokenizer.write(html, true)
  return {tags, text: text + html.slice(from)}
}
