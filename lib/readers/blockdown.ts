import {withoutBom} from '../files/decode.js'
import {blockdownDialect} from '../markers/blockdown.js'
import {type Walk, walkLines} from '../markers/walk-lines.js'
import type {RawBlock} from '../regions/nodes.js'
import {headGrammar} from '../typed/dialect.js'
import {requireText} from './text.js'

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
  const source = text.includes('\r') ? withoutBom(text).replaceAll('\r\n', '\n') : withoutBom(text)
  const result: Blockdown = {blocks: [], warnings: []}
  if (source !== '---' && !source.startsWith('---\n')) return cut(source, walk(source), 0, result)

  const close = /\n---(?:\n|$)/.exec(source)
  const matter = source.slice(0, close?.index)
  const inMatter = walk(matter)
  if (!close || inMatter.hits.length > 0) {
    const all = close ? walk(source) : inMatter
    return cut(source, all, 0, result, 'frontmatter')
  }
  cut(matter, inMatter, 0, result, 'frontmatter')
  // The body starts at the closing line, which is a marker of its own.
  const body = source.slice(close.index + 1)
  return cut(body, walk(body), matter.split('\n').length, result, 'markdown')
}

function walk(source: string): Walk {
  return walkLines(source.includes('\r') ? source.replaceAll('\r', mask) : source, grammars, {html: false})
}

/** With `opened`, the first line is a `---` that starts a block of that name. */
function cut(
  source: string,
  {hits, problems}: Walk,
  linesAbove: number,
  result: Blockdown,
  opened?: string
): Blockdown {
  const {blocks, warnings} = result
  const isMasked = source.includes('\r')
  const unmask = (text: string): string => (isMasked ? text.replaceAll(mask, '\r') : text)
  let block: BlockdownBlock = {name: opened ?? 'markdown'}
  let from = opened ? '---\n'.length : 0
  if (opened || hits[0]?.line.start !== 0) blocks.push(block)

  for (const {marker, line, end} of hits) {
    if (from < line.start) block.content = source.slice(from, line.start - 1)
    const {name, id, attributes} = marker.node as RawBlock
    block = {name: unmask(name)}
    if (id !== undefined) block.id = unmask(id)
    if (typeof attributes.metadata === 'string') block.metadata = unmask(attributes.metadata)
    blocks.push(block)
    from = end + 1
  }
  if (from <= source.length) block.content = source.slice(from)

  for (const {ruleId, place} of problems) {
    if (ruleId !== 'unparseable-marker' || !place || !('start' in place)) continue
    const line = source.slice(place.start.offset, place.end.offset)
    warnings.push({line, code: 'UNPARSEABLE_MARKER', index: linesAbove + place.start.line - 1})
  }
  return result
}
