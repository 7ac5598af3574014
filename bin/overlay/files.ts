import {existsSync, readFileSync, statSync} from 'node:fs'
import {VFile} from 'vfile'
import {VFileMessage} from 'vfile-message'
import {error, reasonOf, record} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {type Layer, OverlayError, type OverlayInput, readLayer} from '../../lib/overlay/index.js'
import {EncodingError} from '../../lib/text/decode.js'
import {decodeFile} from '../../lib/text/decode-file.js'
import {UsageError} from '../exit.js'
import {encodeLike} from '../output/encode.js'
import {OutputError, type OutputGuard, type WriteOptions} from '../output/guard.js'
import {isMdx} from '../processor.js'

export interface TextFile {
  text: string
  /** Other text in this file's encoding, with its byte order mark. */
  encode(text: string): Uint8Array
}

export function readText(file: string): TextFile {
  const bytes = readFileSync(file)
  const encode = (text: string): Uint8Array => encodeLike(bytes, text)
  try {
    return {text: decodeFile(bytes, file), encode}
  } catch (cause) {
    throw new EncodingError(`Cannot read \`${file}\`: ${reasonOf(cause)}`)
  }
}

export const loadLayer = (file: string, {trusted}: {trusted?: boolean | undefined} = {}): Layer =>
  readLayer(readText(file).text, file, trusted)

export const isPo = (file: string): boolean => /\.po$/i.test(file)

export const serialize = (overlay: OverlayInput): string =>
  typeof overlay === 'string' ? overlay : `${JSON.stringify(overlay, undefined, 2)}\n`

/** A file that would not change is left alone, however a formatter has laid it out. Gives whether it wrote. */
export function saveOverlay(
  guard: OutputGuard,
  file: string,
  overlay: OverlayInput,
  options: Omit<WriteOptions, 'kind'>
): boolean {
  const old = existsSync(file) && statSync(file).isFile() ? readText(file) : undefined
  if (old && (old.text === overlay || isSameJson(old.text, overlay))) return false
  // gettext refuses a byte order mark, and reads no UTF-16.
  const content = old && typeof overlay === 'string' && !isPo(file) ? old.encode(overlay) : serialize(overlay)
  guard.write(file, content, {...options, kind: 'overlay'})
  return true
}

function isSameJson(text: string, value: unknown): boolean {
  try {
    return JSON.stringify(JSON.parse(text)) === JSON.stringify(value)
  } catch {
    return false
  }
}

export function syntaxFor(page: string, {format, dialect, separator}: PageSyntax): PageSyntax {
  const byName = format ?? (isMdx(page) ? 'mdx' : undefined)
  return {...(byName && {format: byName}), ...(dialect && {dialect}), ...(separator && {separator})}
}

/** Does the work for one page. Whatever goes wrong becomes a message, so that the other pages go on. */
export function attempt<Result>(page: string, work: (file: VFile) => Result): {file: VFile; result?: Result} {
  const file = new VFile({path: page})
  try {
    return {file, result: work(file)}
  } catch (thrown) {
    if (thrown instanceof UsageError) throw thrown
    if (thrown instanceof OverlayError || thrown instanceof OutputError) record(file, thrown.toProblem())
    else if (thrown instanceof EncodingError) record(file, error('file-encoding', thrown.message))
    else if (thrown instanceof VFileMessage)
      record(
        file,
        error('overlay-syntax', `Cannot parse the page or its copy: ${thrown.reason}`, thrown.place)
      )
    else record(file, error('page-failed', `Cannot process this file: ${reasonOf(thrown)}`))
    return {file}
  }
}

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`
