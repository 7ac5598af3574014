import {readFile} from 'node:fs/promises'
import path from 'node:path'
import {buffer} from 'node:stream/consumers'
import {VFile} from 'vfile'
import {VFileMessage} from 'vfile-message'
import {error, record} from '../lib/messages/problem.js'
import {reasonOf} from '../lib/messages/wording.js'
import {decode, EncodingError} from '../lib/text/decode.js'
import {UsageError} from './exit.js'
import {OutputError} from './output/guard.js'

export const standardInput = '-'

export function requireStandardInput(): void {
  if (process.stdin.isTTY)
    throw new UsageError('Expected a file, or Markdown on standard input (add --help for usage)')
}

/** Reads a page and does `work` on it. Whatever goes wrong becomes a message, so that other pages can go on. */
export async function withPage<Result>(
  input: string,
  work: (file: VFile, bytes: Buffer) => Promise<Result>
): Promise<{file: VFile; result?: Result}> {
  const file = new VFile(input === standardInput ? {} : {path: path.relative('.', input)})
  let ruleId = 'file-unreadable'
  try {
    const bytes = input === standardInput ? await buffer(process.stdin) : await readFile(input)
    file.value = decode(bytes)
    ruleId = 'page-failed'
    const result = await work(file, bytes)
    return file.messages.some((message) => message.fatal) ? {file} : {file, result}
  } catch (thrown) {
    if (thrown instanceof VFileMessage) {
      if (!file.messages.includes(thrown))
        file.messages.push(Object.assign(thrown, {fatal: true, cause: undefined}))
    } else if (thrown instanceof EncodingError) record(file, error('file-encoding', thrown.message))
    else if (thrown instanceof OutputError) record(file, thrown.toProblem())
    else record(file, error(ruleId, `Cannot process this file: ${reasonOf(thrown)}`))
    return {file}
  }
}
