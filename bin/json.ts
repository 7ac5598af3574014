import {existsSync} from 'node:fs'
import path from 'node:path'
import {VFile} from 'vfile'
import {record} from '../lib/messages/problem.js'
import {DataError, problemOf} from '../lib/syntax/data/data-error.js'
import type {SpecialCharacter} from '../lib/syntax/data/macros.js'
import {expandJsonFile} from '../lib/syntax/data/reader.js'
import {UsageError} from './exit.js'
import {defaultRoot} from './find-pages.js'
import {report} from './report.js'
import {printJson} from './terminal.js'

export interface JsonFlags {
  root?: string
  maxDepth?: string
  specialCharacter: SpecialCharacter
}

export async function json(input: string, flags: JsonFlags): Promise<void> {
  if (!existsSync(input)) throw new UsageError(`Cannot find \`${input}\``)
  if (flags.maxDepth !== undefined && !/^\d+$/.test(flags.maxDepth))
    throw new UsageError(`Unexpected \`${flags.maxDepth}\` for \`--max-depth\`, expected a whole number`)
  try {
    const value = await expandJsonFile(input, {
      root: flags.root ?? defaultRoot(path.dirname(path.resolve(input))),
      maxDepth: flags.maxDepth === undefined ? undefined : Number(flags.maxDepth),
      specialCharacter: flags.specialCharacter
    })
    printJson(value, 4)
  } catch (thrown) {
    if (!(thrown instanceof DataError)) throw thrown
    const file = new VFile({path: path.relative('.', input)})
    record(file, problemOf(thrown, process.cwd()))
    report([file])
  }
}
