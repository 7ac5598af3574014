import {markersIn} from '../../../markers/walker/walk-lines.js'
import type {Problem} from '../../../messages/problem.js'
import {withoutBom} from '../../../text/decode.js'
import type {RawBlock} from '../../../tree/nodes.js'
import {requireText} from '../../../values/options.js'
import {blockdownDialect} from '../blockdown.js'
import {headGrammar} from '../dialect.js'

export interface BlockdownBlock {
  name: string
  id?: string
  /** As written between the brackets. */
  metadata?: string
  /** The lines up to the next marker, joined by LF. Absent if there are none. */
  content?: string
}

export interface BlockdownWarning {
  code: 'UNPARSEABLE_MARKER'
  /** The line's number, from 0. */
  index: number
  line: string
}

export interface Blockdown {
  blocks: BlockdownBlock[]
  warnings: BlockdownWarning[]
}

const grammars = [headGrammar(blockdownDialect(true))]
/** Stands for a lone CR, which ends no line in this format, while the lines are walked. */
const mask = '\uFFFF'

/** Cuts a text at its `---!name#id[metadata]` lines. Any string is a valid document. */
export function parseBlockdown(text: string): Blockdown {
  requireText(text, 'parseBlockdown')
  const source = withoutBom(text).replaceAll('\r\n', '\n')
  if (source !== '---' && !source.startsWith('---\n')) return cut(source)

  const close = /\n---(?:\n|$)/.exec(source)
  if (!close) return cut(source, 'frontmatter')
  const yaml = source.slice(0, close.index)
  const matter = cut(yaml, 'frontmatter')
  // A marker has ended the front matter, so the `---` is content.
  if (matter.blocks.length > 1) return cut(source, 'frontmatter')
  const body = cut(source.slice(close.index + 1), 'markdown', yaml.split('\n').length)
  return {blocks: matter.blocks.concat(body.blocks), warnings: matter.warnings.concat(body.warnings)}
}

/** With `opened`, the first line is a `---` that starts a block of that name. */
function cut(source: string, opened?: string, linesAbove = 0): Blockdown {
  const isMasked = source.includes('\r')
  const unmask = (text: string): string => (isMasked ? text.replaceAll(mask, '\r') : text)
  let block: BlockdownBlock = {name: opened ?? 'markdown'}
  let from = opened ? '---\n'.length : 0
  const blocks = [block]

  const walked = isMasked ? source.replaceAll('\r', mask) : source
  const problems: Problem[] = []
  for (const {marker, line, end} of markersIn(walked, grammars, {html: false}, problems)) {
    if (line.start === 0) blocks.pop()
    else if (from < line.start) block.content = source.slice(from, line.start - 1)
    const {name, id, attributes} = marker.node as RawBlock
    block = {name: unmask(name)}
    if (id !== undefined) block.id = unmask(id)
    if (typeof attributes.metadata === 'string') block.metadata = unmask(attributes.metadata)
    blocks.push(block)
    from = end + 1
  }
  if (from <= source.length) block.content = source.slice(from)

  const warnings = problems.flatMap(({ruleId, place}): BlockdownWarning[] => {
    if (ruleId !== 'unparseable-marker' || !place || !('start' in place)) return []
    const line = source.slice(place.start.offset, place.end.offset)
    return [{line, code: 'UNPARSEABLE_MARKER', index: linesAbove + place.start.line - 1}]
  })
  return {blocks, warnings}
}
