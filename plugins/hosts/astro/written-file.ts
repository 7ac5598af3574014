import {readFileSync} from 'node:fs'
import {withoutBom} from '../../../lib/text/decode.js'

/** The text of a page's file, of which Astro gives only a part. */
export function readWritten(path: string | undefined): string | undefined {
  try {
    return withoutBom(readFileSync(path ?? '', 'utf8'))
  } catch {
    // A loader may render text that is in no file.
    return undefined
  }
}

export function yamlOnTop(written: string): string | undefined {
  return /^---[\t ]*\r?\n([\s\S]*?)\r?\n---/.exec(written)?.[1]
}
