import {existsSync, readFileSync, statSync} from 'node:fs'
import {VFile} from 'vfile'
import {VFileMessage} from 'vfile-message'
import {error, type Problem, record} from '../../lib/messages/problem.js'
import {reasonOf} from '../../lib/messages/wording.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {
  type Layer,
  OverlayError,
  type OverlayInput,
  readCatalog,
  readLayer,
  writeCatalog
} from '../../lib/overlay/index.js'
import {EncodingError} from '../../lib/text/decode.js'
import {declaredCharset, decodeFile} from '../../lib/text/decode-file.js'
import {PageError} from '../../lib/translate/page-error.js'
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

/** PO text whose header says UTF-8, as that is how it is written. */
export const inUtf8 = (text: string): string =>
  /^utf-8$/i.test(declaredCharset(text) ?? 'utf-8')
    ? text
    : writeCatalog({...readCatalog(text), file: undefined})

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
  const text = serialize(overlay)
  const content = isPo(file) ? inUtf8(text) : old && typeof overlay === 'string' ? old.encode(text) : text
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
    record(file, problemOf(thrown))
    return {file}
  }
}

/** What went wrong with one page. A `UsageError` concerns the whole run, and is thrown again. */
export function problemOf(thrown: unknown): Problem {
  if (thrown instanceof UsageError) throw thrown
  if (thrown instanceof OverlayError || thrown instanceof OutputError || thrown instanceof PageError)
    return thrown.toProblem()
  if (thrown instanceof EncodingError) return error('file-encoding', thrown.message)
  if (thrown instanceof VFileMessage)
    return error('overlay-syntax', `Cannot parse the page or its copy: ${thrown.reason}`, thrown.place)
  return error('page-failed', `Cannot process this file: ${reasonOf(thrown)}`)
}

export const count = (number: number, noun: string, plural = `${noun}s`): string =>
  `${number} ${number === 1 ? noun : plural}`
