import type {Code} from 'mdast'
import {basename, extname} from 'pathe'
import {ImportError} from '../../expand/importer.js'
import type {TextFile} from '../../files/loader.js'
import {error} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import {describeAddresses} from '../../tree/address.js'
import {codeRegionsOf} from './code-regions.js'
import {linesOf, pickLines} from './lines.js'
import type {IncludeRequest} from './request.js'

/** `name` is the file's, for messages. */
export function codeBlock(
  file: TextFile,
  {address, lines: ranges, lang, meta}: IncludeRequest,
  name: string
): Code {
  const lines = linesOf(file)
  let runs = [lines]
  if (address !== undefined) runs = regionLines(file, address.normalize(), name)
  else if (ranges !== undefined)
    runs = [pickLines(ranges, lines.length, name).map((index) => lines[index] ?? '')]
  const guess = (extname(file.path) || basename(file.path))
    .replace(/^\./, '')
    .toLowerCase()
    .replace(/\s/g, '-')
  return {
    type: 'code',
    lang: (lang ?? guess) || null,
    meta: meta || null,
    value: dedent(runs.flat()).join('\n')
  }
}

function regionLines(file: TextFile, address: string, name: string): string[][] {
  const {spans, markers, unclosed} = codeRegionsOf(file)
  const opened = unclosed.get(address)
  if (opened !== undefined) {
    const reason = `Unexpected region ${quote(address)} on line ${opened + 1} of ${quote(name)} that never ends, expected \`endregion\` or \`ANCHOR_END: ${address}\``
    throw new ImportError(error('include-range', reason))
  }
  const found = address ? spans.get(address) : undefined
  if (!found) {
    const known = new Map([...spans].filter(([key]) => key))
    const choices =
      known.size > 0 ? describeAddresses(known, address) : ', which has no `region` or `ANCHOR:` comments'
    throw new ImportError(
      error('unknown-address', `Cannot find ${quote(`#${address}`)} in ${quote(name)}${choices}`)
    )
  }
  let done = 0
  return found
    .toSorted(([left], [right]) => left - right)
    .map(([start, end]) => {
      const from = Math.max(start, done)
      done = Math.max(done, end)
      return linesOf(file)
        .slice(from, end)
        .filter((_, index) => !markers.has(from + index))
    })
}

function dedent(lines: string[]): string[] {
  let common: string | undefined
  for (const line of lines) {
    if (line.trim() === '') continue
    common ??= /^[\t ]*/.exec(line)?.[0] ?? ''
    let length = 0
    while (length < common.length && line[length] === common[length]) length++
    common = common.slice(0, length)
  }
  const width = common?.length ?? 0
  return width === 0 ? lines : lines.map((line) => line.slice(width))
}
