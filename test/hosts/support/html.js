import {fromHtml} from 'hast-util-from-html'
import {selectAll} from 'hast-util-select'
import {toString as textOf} from 'hast-util-to-string'

/** Queries on a page's HTML. */
export function query(html) {
  const tree = fromHtml(html)
  const all = (selector) => selectAll(selector, tree)
  // Docusaurus ends each heading with a zero-width link.
  const texts = (selector) =>
    all(selector).map((node) =>
      textOf(node)
        .replace(/\u200B/g, '')
        .replace(/\s+/g, ' ')
        .trim()
    )
  return {
    texts,
    text: (selector = 'body') => texts(selector).join(' '),
    values: (selector, property) => all(selector).map(({properties}) => properties[property])
  }
}
