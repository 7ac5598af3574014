import type {Processor} from 'unified'
import {decode} from '../files/decode.js'
import {error, reasonOf, record} from '../messages/problem.js'

/**
 * remark-cli takes every file for UTF-8, and `--output` would make any other lose its letters for good.
 * The refusal is thrown, so that no rule setting can let such a file be written.
 */
export function readBytesWithCare(processor: Processor): void {
  processor.use(function readBytesWithCare(this: Processor): undefined {
    const {parser} = this
    if (this !== processor || !parser) return
    this.parser = (document, file) => {
      if (!(file.value instanceof Uint8Array)) return parser(document, file)
      try {
        file.value = decode(file.value)
      } catch (thrown) {
        throw record(file, error('file-encoding', reasonOf(thrown)))
      }
      return parser(file.value, file)
    }
  })
}
