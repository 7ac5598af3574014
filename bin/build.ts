import {existsSync, statSync} from 'node:fs'
import path from 'node:path'
import type {VFile} from 'vfile'
import {record} from '../lib/messages/problem.js'
import {compiler, type Format} from './compile.js'
import {loadOptions, type SuiteFlags} from './config.js'
import {exitCodes, exitWith, UsageError} from './exit.js'
import {findPages, isInside, outputMarker, type Pages} from './find-pages.js'
import {OutputError, OutputGuard, type WriteOptions} from './output/guard.js'
import {withDefaultRoot} from './processor.js'
import {eachInTurn} from './progress.js'
import {requireStandardInput, standardInput, withPage} from './read-page.js'
import {messagesOnly, report} from './report.js'

interface Flags extends SuiteFlags, Format {
  out?: string
  force?: boolean
}

type Compile = (file: VFile) => Promise<string>

export async function build(inputs: string[], flags: Flags): Promise<void> {
  const {out, to, standalone} = flags
  if (standalone && to !== 'html') throw new UsageError('Cannot use `--standalone` with `--to markdown`')
  const options = await loadOptions(flags)

  if (inputs.length === 0 || inputs.includes(standardInput)) {
    if (inputs.length > 1 || out !== undefined)
      throw new UsageError('Cannot use standard input with other inputs or with `--out`')
    if (inputs.length === 0) requireStandardInput()
    return print(standardInput, compiler(options, flags, new Set()))
  }

  const pages = findPages(inputs, ['.md', '.markdown', ...(to === 'markdown' ? ['.mdx'] : [])])
  for (const input of pages.missing) {
    console.error(`error: Cannot find a Markdown page at \`${input}\``)
    exitWith(exitCodes.usage)
  }
  const [first] = pages.files
  if (first === undefined) return
  const compile = compiler(
    withDefaultRoot(options, pages.base),
    flags,
    new Set(out === undefined ? [] : pages.files)
  )
  if (out !== undefined) return writeTree(pages, out, flags, compile)
  if (pages.files.length > 1)
    throw new UsageError(`Cannot print ${pages.files.length} pages, expected \`--out <folder>\``)
  return print(first, compile)
}

async function print(input: string, compile: Compile): Promise<void> {
  const {file, result} = await withPage(input, compile)
  if (result !== undefined) process.stdout.write(result)
  report([file])
}

/** Pages take their places only at the end, when it is known which files they import. */
async function writeTree(pages: Pages, out: string, {to, force}: Flags, compile: Compile): Promise<void> {
  const guard = new OutputGuard({force, inputs: pages.files})
  const targets = planTargets(pages, out, to)
  guard.plan(targets)
  const results = await eachInTurn(
    targets,
    ({input}) => path.relative('.', input),
    async ({input, target, ...options}) => {
      const {file, result} = await withPage(input, async (file) =>
        guard.draft(target, await compile(file), options)
      )
      guard.protect(file.data.quilt?.dependencies ?? [], 'A page imports that file')
      return {file: messagesOnly(file), draft: result}
    }
  )

  let written = 0
  for (const {file, draft} of results) {
    if (!draft) continue
    try {
      draft.commit()
      written++
    } catch (thrown) {
      if (!(thrown instanceof OutputError)) throw thrown
      record(file, thrown.toProblem())
    }
  }
  const isNested = isInside(pages.base, out) && !pages.files.some((file) => isInside(out, file))
  if (to === 'markdown' && written > 0 && isNested)
    guard.write(path.join(out, outputMarker), '', {kind: 'other', from: []})

  report(results.map(({file}) => file))
  const count = written === targets.length ? written : `${written} of ${targets.length}`
  console.error(`Wrote ${count} ${targets.length === 1 ? 'page' : 'pages'} to ${out}`)
}

interface Target extends WriteOptions {
  input: string
  target: string
}

function planTargets({files, base}: Pages, out: string, to: Format['to']): Target[] {
  if (existsSync(out) && !statSync(out).isDirectory())
    throw new UsageError(`Cannot use \`${out}\` as \`--out\`, expected a folder`)
  return files.map((input) => {
    const {dir, name, ext} = path.parse(path.relative(base, input))
    const target = path.resolve(out, dir, name + (to === 'html' ? '.html' : ext))
    return {input, target, kind: to === 'html' ? 'other' : 'page', from: [input]}
  })
}
