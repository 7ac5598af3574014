import type {Grammar} from '../../markers/grammar.js'
import {pair, pairKeyOf} from '../../markers/pair.js'
import type {MarkerNode} from '../../markers/reader.js'
import {walkLines} from '../../markers/walker/walk-lines.js'
import {groupBy} from '../../values/group.js'
import {type BlockPage, isInPage, textOf} from '../page/block.js'
import {grammarsFor} from '../page/syntax.js'
import type {Edit} from './edit.js'

/** The markers that stand alone on their lines and need a partner, for each container. */
function markersIn(text: string, grammars: readonly Grammar[]): MarkerNode[][] {
  const hits = walkLines(text, grammars, {frontMatter: true}).hits.filter(
    ({marker, line}) =>
      'key' in marker && text.slice(line.offset, line.end).trim().length <= marker.text.length
  )
  return [...groupBy(hits, ({container}) => container ?? 0).values()].map((group) =>
    group.map(({marker, grammar}) => ({type: 'quiltMarker', value: marker.text, marker, grammar}))
  )
}

function brokenKeys(text: string, grammars: readonly Grammar[]): Set<string> {
  const broken = markersIn(text, grammars)
    .map(pair)
    .flatMap(({alone, crossed}) => [...alone, ...crossed.flatMap(({inner, outer}) => [inner, outer])])
  return new Set(broken.map(pairKeyOf))
}

/** A comment marker without a partner is read as HTML. */
export const mayTouchMarkers = ({blocks, added, local}: Edit): boolean =>
  [added, ...blocks].some(
    (block) =>
      block?.kind === 'marker' ||
      block?.kind === 'text' ||
      (block?.kind === 'html' && local.startsWith('<!--'))
  )

/** The edits of markers that are unpaired or crossed in `result`, which `edits` made, but not in the page. */
export function editsThatBreakPairs(page: BlockPage, edits: readonly Edit[], result: string): Edit[] {
  const suspects = edits.filter(mayTouchMarkers)
  if (suspects.length === 0) return []
  const grammars = page.grammars ?? grammarsFor(page.syntax)
  const broken = brokenKeys(result, grammars)
  if (broken.size === 0) return []
  for (const key of brokenKeys(page.source, grammars)) broken.delete(key)
  return suspects.filter(({blocks, local}) =>
    [
      local,
      ...blocks
        .filter((block) => block.kind === 'marker' && isInPage(block))
        .map((block) => textOf(page, block))
    ]
      .flatMap((text) => markersIn(text, grammars).flat())
      .some((marker) => broken.has(pairKeyOf(marker)))
  )
}
