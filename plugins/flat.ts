import type {Root} from 'mdast'
import type {Processor} from 'unified'
import {VFile} from 'vfile'
import {flatten, recordSpellings} from '../lib/flat/index.js'
import {originOf, positionOf, relocate} from '../lib/messages/origin.js'
import {record, warning} from '../lib/messages/problem.js'
import {withMeta} from '../lib/syntax/snippets/write.js'
import {suiteOf} from './attach.js'

export interface Options {
  /**
   * Says that the text goes to a tool that does not know our syntax, so meta blocks are left out and text that looks
   * like a data macro or an import fence is not escaped. Default: `false`.
   */
  isFinal?: boolean | undefined
}

/**
 * A compiler that takes the place of remark-stringify on a processor with our plugins. It copies the text of the page,
 * its partials and its overlays, and writes anew only what has changed. The command line and the integrations use it.
 */
export default function remarkFlat(this: Processor, {isFinal = false}: Options = {}): undefined {
  const suite = suiteOf(this)
  suite.onParsed = recordSpellings
  this.compiler = (tree, file) => {
    const {cwd, history, data} = file
    const {text, inexact} = flatten(isFinal ? (tree as Root) : withMeta(tree as Root), {
      mdx: suite.mdx,
      escapesImports: !isFinal && suite.features.has('remarkImports'),
      grammars: suite.grammars,
      writer: {...this.data('settings'), extensions: this.data('toMarkdownExtensions')},
      parse: (value) => this.parse(new VFile({cwd, history: [...history], data, value})) as Root
    })
    for (const node of inexact) {
      const reason = `Cannot write this \`${node.type}\` as Markdown that is read back the same in its place, so the flat text differs from the page here`
      const problem = warning('flat-inexact', reason, positionOf(node))
      const origin = originOf(node)
      record(file, origin ? relocate(problem, origin, cwd) : problem)
    }
    return String(file).startsWith('\uFEFF') ? `\uFEFF${text}` : text
  }
}
