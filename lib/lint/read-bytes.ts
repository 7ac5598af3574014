import {resolve} from 'pathe'
import type {Processor} from 'unified'
import type {VFile} from 'vfile'
import {readBytes, versionOf} from '#platform'
import {error, record} from '../messages/problem.js'
import {reasonOf} from '../messages/wording.js'
import {attachLast} from '../suite/attach-last.js'
import {decode} from '../text/decode.js'

/**
 * remark-cli takes every file for UTF-8, and `--output` would make any other lose its letters for good.
 * The refusal is thrown, so that no rule setting can let such a file be written.
 */
export function readBytesWithCare(processor: Processor): void {
  attachLast(processor, () => {
    const {parser} = processor
    if (!parser) return
    processor.parser = (document, file) => {
      if (!/[\uFFFD\0]/.test(document)) return parser(document, file)
      try {
        file.value = decode(bytesOf(document, file))
      } catch (thrown) {
        throw record(file, error('file-encoding', reasonOf(thrown)))
      }
      return parser(file.value, file)
    }
  })
}

/** What the text was made from. A file on disk counts only if it gives this text: an editor's may be newer. */
function bytesOf(document: string, {cwd, path, value}: VFile): Uint8Array {
  if (value instanceof Uint8Array) return value
  const saved = path && versionOf(resolve(cwd, path)) ? readBytes(resolve(cwd, path)) : undefined
  const isSame = saved && new TextDecoder('utf-8', {ignoreBOM: true}).decode(saved) === document
  return isSame ? saved : new TextEncoder().encode(document)
}
