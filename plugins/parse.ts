import type {Root} from 'mdast'
import remarkParse from 'remark-parse'
import type {Plugin, Processor} from 'unified'
import {extensionsOf} from '../lib/parse/extensions.js'
import {parse, remarkParsers} from '../lib/parse/parse.js'
import {recordParser} from '../lib/suite/file-data.js'

export type {Options} from 'remark-parse'
// These add fields to `file.data.quilt`, which every entry must declare.
export type {BlockFacts, Conflict} from './attach.js'

/**
 * Takes the place of remark-parse, and gives the same tree. A page is read by a native parser where that is known to
 * give this tree, and by remark-parse otherwise. `file.data.quilt.parser` says which.
 */
function remarkQuiltParse(this: Processor, ...options: Parameters<typeof remarkParse>): undefined {
  remarkParse.apply(this, options)
  const remark = this.parser as NonNullable<Processor['parser']>
  this.parser = (document, file) => {
    const {tree, parser} = parse(document, {
      parser: {
        parse: (text) => remark(text, file) as Root,
        extensions: extensionsOf(this.data()),
        native: true
      },
      grammars: [],
      mdx: true,
      frontMatter: 'parser'
    })
    if (file) recordParser(file, parser)
    return tree
  }
  remarkParsers.set(this.parser, remark)
}

export default remarkQuiltParse as Plugin<Parameters<typeof remarkParse>, string, Root>
