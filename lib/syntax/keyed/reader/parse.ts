import {resolve} from 'pathe'
import {Loader} from '../../../files/loader.js'
import {fileRules} from '../../../files/options.js'
import {type Hit, walkLines} from '../../../markers/walker/walk-lines.js'
import {error, refuse} from '../../../messages/problem.js'
import {cleanText} from '../../../text/decode.js'
import {checkOptions, isString, type Rules, requireText} from '../../../values/options.js'
import {runNow} from '../../../values/task.js'
import {keyedGrammar} from '../grammar.js'
import {collect, readKeyLines} from '../keys.js'
import {type Files, loadValues} from '../load-values.js'
import {htmlWriter} from './html.js'

export interface KeyedOptions {
  /** The folder that file values and templates are relative to. Default: the current folder. */
  dir?: string | null | undefined
  /** The folder that every file must be in. Default: `dir`. */
  root?: string | null | undefined
  /** Gives the content at an absolute path, or nothing if there is no such file. Default: it is read from the disk. */
  load?: ((path: string) => string | Uint8Array | null | undefined) | null | undefined
  /** The size of the largest file that may be read, in bytes. Default: 10 MB. */
  maxFileSize?: number | null | undefined
}

export interface KeyedBlock {
  /** The HTML of each part. Absent if the block has only keys. */
  content?: string[]
  [key: string]: unknown
}

/** The blocks, beside the keys of the first. */
export interface KeyedDocument {
  content: KeyedBlock[]
  [key: string]: unknown
}

export const keyedRules: Rules<KeyedOptions> = {...fileRules, dir: isString}

const grammars = [keyedGrammar(true)]

/** Reads blocks between `---` lines, with their `@key value` lines and `+++` parts. Throws for a file that it cannot use. */
export function parseKeyedBlocks(text: string, options?: KeyedOptions | null): KeyedDocument {
  requireText(text, 'parseKeyedBlocks')
  return readDocument(text, filesOf(checkOptions('parseKeyedBlocks', options, keyedRules)))
}

export function filesOf(options: KeyedOptions): Files {
  const dir = resolve(options.dir ?? '.')
  return {loader: new Loader(options), scope: {root: resolve(options.root ?? dir), cwd: dir}, folders: [dir]}
}

export function readDocument(text: string, files: Files): KeyedDocument {
  const source = cleanText(text)
  const {hits} = walkLines(source, grammars, {html: false, anyIndent: true})
  const blocks: {hit?: Hit; parts: string[]}[] = hits[0]?.marker.text.trimStart().startsWith('@')
    ? []
    : [{parts: []}]
  let from = 0
  for (const hit of hits) {
    blocks.at(-1)?.parts.push(source.slice(from, hit.line.start))
    if (hit.marker.node.type === 'section') blocks.push({hit, parts: []})
    from = hit.next
  }
  blocks.at(-1)?.parts.push(source.slice(from))

  const toHtml = htmlWriter()
  const read = blocks.map(({hit, parts}): KeyedBlock | undefined => {
    const keys = hit && readKeys(hit, files)
    return parts.length > 1 || parts[0]?.trim() ? {...keys, content: parts.map(toHtml)} : keys
  })
  return {
    ...structuredClone({...read[0], content: undefined}),
    content: read.filter((block) => block !== undefined)
  }
}

function readKeys({marker, line}: Hit, files: Files): KeyedBlock | undefined {
  const written = readKeyLines(marker.text, {line: line.number, column: line.offset - line.start + 1})
  const reserved = written.find(({key}) => key === 'content')
  if (reserved) {
    const reason = 'Unexpected key `@content`, expected another name, as that one holds the text'
    refuse(error('reserved-key', reason, reserved.place))
  }
  const lines = runNow(loadValues(written, files), '`load`')
  for (const {problem} of lines) if (problem?.severity === 'error') refuse(problem)
  return lines.length > 0 ? collect(lines) : undefined
}
