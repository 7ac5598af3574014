import {groupBy} from '../../values/group.js'
import type {MachineUnit} from './engine.js'
import type {EntryJob} from './jobs.js'
import {holdsLetters} from './pieces.js'
import {withoutTags} from './xml.js'

/** A unit, and all the entries that wait for its answer. */
export interface SharedUnit {
  unit: MachineUnit
  jobs: EntryJob[]
}

/** DeepL takes no more texts in one request, and models lose count in longer lists. */
const mostUnits = 50

/** Whether a job has anything to send. One that is all code and addresses keeps its source. */
export const needsEngine = ({source}: EntryJob): boolean => holdsLetters(source.pieces)

/** Identical text is one unit, with the context of its first place. */
export function shareUnits(jobs: readonly EntryJob[]): SharedUnit[] {
  const groups = groupBy(jobs.filter(needsEngine), ({request}) =>
    JSON.stringify([request.text, request.previous])
  )
  return Array.from(groups.values(), (group) => ({unit: (group[0] as EntryJob).request, jobs: group}))
}

/** Batches of at most `size` characters, in order. A larger unit has a batch of its own. */
export function toBatches(units: readonly SharedUnit[], size: number): SharedUnit[][] {
  const batches: SharedUnit[][] = []
  let room = 0
  for (const shared of units) {
    const {text, previous} = shared.unit
    const length = text.length + (previous ? previous.text.length + previous.translation.length : 0)
    const last = batches.at(-1)
    if (last && length <= room && last.length < mostUnits) last.push(shared)
    else {
      batches.push([shared])
      room = size
    }
    room -= length
  }
  return batches
}

/** The words in XML texts, by Unicode's rules, which also serve languages that have no spaces. */
export function countWords(texts: readonly string[]): number {
  const segmenter = new Intl.Segmenter('en', {granularity: 'word'})
  let count = 0
  for (const line of texts.flatMap((text) => withoutTags(text).split('\n')))
    for (const {isWordLike} of segmenter.segment(line)) if (isWordLike) count++
  return count
}
