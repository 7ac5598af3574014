import type {Region} from '../../tree/nodes.js'
import {createBlock, type PageBlock} from './block.js'
import {linesOf, readKeys} from './yaml-block.js'

/**
 * The text that a region's children leave uncovered is its markers. They are units beside that content, not
 * a container around it, so wrapping a paragraph in a region is two insertions and unseats nothing.
 */
export function readMarkers(
  source: string,
  parent: PageBlock,
  start: number,
  end: number,
  fenced: Set<number>
): void {
  if (!/[^\s>]/.test(source.slice(start, end))) return
  const lines = linesOf(source, start, end, parent.inner)
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]
    const text = line?.text.trim()
    if (!line || !text) continue
    const from = line.start + line.text.indexOf(text)
    const isYaml = fenced.has(from) && /^-{3,}(?:\s*meta)?$/i.test(text)
    const closer = isYaml ? /^-{3,}$/ : /^---!.*\[$/.test(text) ? /^\]$/ : undefined
    let last = index
    if (closer) {
      do last++
      while (last < lines.length && !closer.test(lines[last]?.text.trimEnd() ?? ''))
    }
    const final = lines[last]
    if (final) index = last
    const to = (final ?? line).start + (final ?? line).text.trimEnd().length
    const block = createBlock(isYaml && final ? 'yaml' : 'marker', from, to, parent.inner, parent)
    if (block.kind === 'yaml') readKeys(source, block, 'attr')
    parent.children.push(block)
  }
}

/** A JSON segment is one marker to the parser, but ends in a line of its own all the same. */
export const hasCloser = (region: Region): boolean =>
  region.type === 'segment' || Boolean(region.data?.marker?.close)
