import type {Code} from 'mdast'
import {basename, extname} from 'pathe'
import {type SourceLine, withoutIndent} from '../../expand/excerpt.js'
import {ImportError} from '../../expand/importer.js'
import type {TextFile} from '../../files/loader.js'
import {error} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {describeAddresses} from '../../tree/address.js'
import {codeRegionsOf, linesInRegion, linesOf, pickLines, sharedIndent, unclosedRegion} from './lines.js'
import type {IncludeRequest} from './request.js'

/** Makes the code block that a request asks for. `name` is the file's, for messages. */
export function codeBlock(file: TextFile, request: IncludeRequest, name: string): Code {
  const guess = (extname(file.path) || basename(file.path))
    .replace(/^\./, '')
    .toLowerCase()
    .replace(/\s/g, '-')
  return {
    type: 'code',
    lang: (request.lang ?? guess) || null,
    meta: request.meta || null,
    value: linesOfCode(file, request, name)
      .map(({text}) => text)
      .join('\n')
  }
}

/** Gives the lines of a code file that a request asks for, without their shared indentation unless it says so. */
export function linesOfCode(
  file: TextFile,
  {address, lines: ranges, dedent = true}: IncludeRequest,
  name: string
): SourceLine[] {
  const all = address === undefined ? linesOf(file) : regionLines(file, address.normalize(), name)
  const whose = address === undefined ? name : `${name}#${address}`
  const lines = ranges === undefined ? all : pickLines(all, ranges, whose)
  const width = dedent ? sharedIndent(lines) : 0
  return width === 0 ? lines : lines.map((line) => withoutIndent(line, width))
}

function regionLines(file: TextFile, address: string, name: string): SourceLine[] {
  const regions = codeRegionsOf(file)
  const opened = regions.unclosed.get(address)
  if (opened !== undefined) throw unclosedRegion(address, opened + 1, name)
  if (address && regions.spans.has(address)) return linesInRegion(file, regions, address)
  const known = new Map([...regions.spans].filter(([key]) => key))
  const choices =
    known.size > 0 ? describeAddresses(known, address) : ', which has no `region` or `ANCHOR:` comments'
  throw new ImportError(
    error('unknown-address', `Cannot find ${quote(`#${address}`)} in ${quote(name)}${choices}`)
  )
}
