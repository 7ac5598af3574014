import {walkLines} from '../../../markers/walker/walk-lines.js'
import {error, refuse} from '../../../messages/problem.js'
import {withoutBom} from '../../../text/decode.js'
import type {RawBlock} from '../../../tree/nodes.js'
import {requireText} from '../../../values/options.js'
import {yamlLocator} from '../../../yaml/read.js'
import {headGrammar} from '../dialect.js'
import {readPreamble} from '../front-matter.js'
import {multidocDialect} from '../multidoc.js'

export interface MultidocBlock {
  type: string
  args: Record<string, string | boolean | Date>
  /** Each line up to the next marker, with an LF after it. */
  content: string
}

/** The blocks, beside the keys of the preamble. */
export interface Multidoc {
  blocks: MultidocBlock[]
  [key: string]: unknown
}

const grammars = [headGrammar(multidocDialect)]

/** Reads a YAML preamble and `--- type key:value` blocks. Throws for a bad preamble or marker. */
export function parseMultidoc(text: string): Multidoc {
  requireText(text, 'parseMultidoc')
  const source = withoutBom(text).replaceAll('\r\n', '\n')
  const yaml = source.slice(0, /(?<![^\n])--- \w/.exec(source)?.index)
  const {value: preamble, problem} = readPreamble(yaml)
  if (problem) refuse(problem)
  if (Object.hasOwn(preamble, 'blocks')) {
    const reason =
      'Unexpected key `blocks` in the preamble, expected another name, as that one holds the blocks'
    refuse(error('reserved-key', reason, yamlLocator(yaml)(['blocks'])))
  }

  // Blanked, since what looks like a fence in the preamble is none.
  const body = yaml.replace(/[^\n]/g, ' ') + source.slice(yaml.length)
  const {hits, problems} = walkLines(body, grammars, {html: false})
  if (problems[0]) refuse(problems[0])
  const blocks = hits.map(({marker, end}, index): MultidocBlock => {
    const {name, attributes} = marker.node as RawBlock
    const next = hits[index + 1]?.line.start
    const content =
      next === undefined && end < source.length ? `${source.slice(end + 1)}\n` : source.slice(end + 1, next)
    return {type: name, args: attributes as MultidocBlock['args'], content}
  })
  return {blocks, ...preamble}
}
