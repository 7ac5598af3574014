import {yamlLibrary} from '#yaml'
import {lineEnding, skipPrefix} from '../../text/prefix.js'
import {parseYaml} from '../../yaml/read.js'
import {createBlock, type PageBlock} from './block.js'

interface YamlLine {
  start: number
  text: string
}

/** The lines of a stretch of source, each without its prefix. */
export function linesOf(source: string, start: number, end: number, prefix: string): YamlLine[] {
  const lines: YamlLine[] = []
  const stretch = source.slice(start, end)
  let from = 0
  const add = (to: number): void => {
    const offset = from === 0 ? 0 : Math.min(to, skipPrefix(stretch, from, prefix).offset)
    lines.push({start: start + offset, text: stretch.slice(offset, to)})
  }
  for (const match of stretch.matchAll(lineEnding)) {
    add(match.index)
    from = match.index + match[0].length
  }
  add(stretch.length)
  return lines
}

/** Gives a YAML block one child for each top-level key and each comment line between keys. */
export function readKeys(source: string, block: PageBlock, kind: 'key' | 'attr'): void {
  const lines = linesOf(source, block.start, block.end, block.prefix)
  // Before a typed block, front matter may lack either fence.
  if (lines[0]?.text.startsWith('---')) lines.shift()
  if (lines.at(-1)?.text.startsWith('---')) lines.pop()
  const {isMap, isNode} = yamlLibrary()
  const {contents, errors} = parseYaml(lines.map((line) => line.text).join('\n'))
  const pairs = isMap(contents) && !contents.flow && errors.length === 0 ? contents.items : []
  const ends = new Map<number, number>()
  for (const {key, value} of pairs) {
    if (isNode(key) && key.range) ends.set(key.range[0], ((isNode(value) && value.range) || key.range)[1])
  }

  let offset = 0
  let valueEnd = 0
  for (const {start, text} of lines) {
    const end = start + text.trimEnd().length
    const last = block.children.at(-1)
    const keyEnd = ends.get(offset)
    if (keyEnd !== undefined) {
      valueEnd = keyEnd
      block.children.push(createBlock(kind, start, end, block.prefix, block))
    } else if (text.startsWith('#') && offset >= valueEnd && (!last || ends.size > 0)) {
      block.children.push(createBlock('comment', start, end, block.prefix, block))
    } else if (text.trim()) {
      // YAML that is no plain mapping is one unit.
      if (last && last.kind !== 'comment') last.end = end
      else block.children.push(createBlock('data', start, end, block.prefix, block))
    }
    offset += text.length + 1
  }
}
