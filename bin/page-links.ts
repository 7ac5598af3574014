import path from 'node:path'
import type {Root} from 'mdast'
import {visit} from 'unist-util-visit'
import {percentDecoded} from '../lib/text/percent.js'

/** Points relative links between built pages at their `.html` files. `pages` holds absolute paths. */
export function linkPages(tree: Root, from: string, pages: ReadonlySet<string>): void {
  visit(tree, (node) => {
    if (node.type !== 'link' && node.type !== 'definition') return
    const [, name, extension = '', rest = ''] =
      /^(?![a-z][a-z\d+.-]*:|\/)([^?#]+)(\.\w+)([?#].*)?$/i.exec(node.url) ?? []
    if (name !== undefined && pages.has(path.resolve(path.dirname(from), percentDecoded(name) + extension))) {
      node.url = `${name}.html${rest}`
    }
  })
}
