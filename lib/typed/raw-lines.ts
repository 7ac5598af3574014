import type {Grammar} from '../markers/grammar.js'
import {walkLines} from '../markers/walk-lines.js'
import {typedGrammars} from './dialects.js'

/** The numbers of the lines in raw blocks, which nothing may respell. `grammars` tell the dialect. */
export function rawLines(text: string, grammars: readonly Grammar[]): Set<number> {
  const dialect = grammars.some(({name}) => name === 'multidoc') ? 'multidoc' : 'blockdown'
  const lines = new Set<number>()
  for (const {marker, line} of walkLines(text, typedGrammars[dialect]).hits) {
    if (marker.node.type !== 'rawBlock') continue
    for (let distance = 0; distance <= (marker.below ?? 0); distance++) lines.add(line.number + distance)
  }
  return lines
}
