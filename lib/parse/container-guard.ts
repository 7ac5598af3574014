import type {Construct, Extension} from 'micromark-util-types'
import type {MarkerReader} from '../markers/reader.js'
import {locator} from './tokenizer-site.js'

const containerNames = ['blockQuote', 'list']

/**
 * Lets a marker such as the separator `>>>` through, which would otherwise open three quotes.
 * A construct cannot veto a container, so containers are switched off until the line reaches the blocks.
 */
export function containerGuard(reader: MarkerReader): Extension {
  const reserved = reader.matchers.flatMap(({matcher}) => matcher.reserves ?? [])
  const locate = locator(reader.source)
  let guarding = false

  const before: Construct = {
    tokenize(_effects, _ok, nok) {
      const {offset, end} = locate(this)
      if (
        !guarding &&
        reserved.includes(reader.source.slice(offset, end).trimEnd()) &&
        !reader.vetoed.has(offset)
      ) {
        guarding = true
        this.parser.constructs.disable.null?.push(...containerNames)
      }
      return nok
    }
  }
  const after: Construct = {
    tokenize(_effects, _ok, nok) {
      if (guarding) this.parser.constructs.disable.null?.splice(-containerNames.length)
      guarding = false
      return nok
    }
  }
  const at = (construct: Construct): Record<number, Construct> =>
    Object.fromEntries(reserved.map((line) => [line.charCodeAt(0), construct]))
  return {document: at(before), flow: at(after)}
}
