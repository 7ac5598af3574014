import {existsSync, statSync} from 'node:fs'
import path from 'node:path'
import {setImmediate} from 'node:timers/promises'
import type {VFile} from 'vfile'
import {error, reasonOf, record} from '../lib/messages/problem.js'
import {compiler, type Format} from './compile.js'
import {loadOptions, type SuiteFlags} from './config.js'
import {exitCodes, exitWith, UsageError} from './exit.js'
import {findPages, isInside, outputMarker, type Pages} from './find-pages.js'
import {withDefaultRoot} from './processor.js'
import {startProgress} from './progress.js'
import {requireStandardInput, standardInput, withPage} from './read-page.js'
import {messagesOnly, report} from './report.js'
import {draftFile, identityOf, type PendingFile, writeFileAtomically} from './write-file.js'

interface Flags extends SuiteFlags, Format {
  out?: string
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
  if (out !== undefined) return writeTree(pages, out, to, compile)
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
async function writeTree(pages: Pages, out: string, to: Format['to'], compile: Compile): Promise<void> {
  const targets = planTargets(pages, out, to)
  const progress = startProgress(targets.size)
  const dependencies = new Set<string>()
  const results: {file: VFile; target: string; draft: PendingFile | undefined}[] = []
  for (const [target, input] of targets) {
    progress.step(path.relative('.', input))
    const {file, result} = await withPage(input, async (file) => draftFile(target, await compile(file)))
    for (const dependency of file.data.quilt?.dependencies ?? []) dependencies.add(dependency)
    results.push({file: messagesOnly(file), target, draft: result})
    await setImmediate()
  }
  progress.end()

  const imported = new Set([...dependencies].filter((file) => existsSync(file)).map(identityOf))
  let written = 0
  for (const {file, target, draft} of results) {
    if (!draft) continue
    try {
      if (imported.has(identityOf(target))) throw new Error('A page imports that file')
      draft.commit()
      written++
    } catch (thrown) {
      record(
        file,
        error('file-unwritable', `Cannot write \`${path.relative('.', target)}\`: ${reasonOf(thrown)}`)
      )
    }
  }
  const isNested = isInside(pages.base, out) && !pages.files.some((file) => isInside(out, file))
  if (to === 'markdown' && written > 0 && isNested) writeFileAtomically(path.join(out, outputMarker), '')

  report(results.map(({file}) => file))
  const count = written === targets.size ? written : `${written} of ${targets.size}`
  console.error(`Wrote ${count} ${targets.size === 1 ? 'page' : 'pages'} to ${out}`)
}

/** The input for each output path. */
function planTargets({files, base}: Pages, out: string, to: Format['to']): Map<string, string> {
  if (existsSync(out) && !statSync(out).isDirectory())
    throw new UsageError(`Cannot use \`${out}\` as \`--out\`, expected a folder`)
  const inputs = new Set(files.map(identityOf))
  const targets = new Map<string, string>()
  const show = (file: string): string => `\`${path.relative('.', file)}\``
  for (const file of files) {
    const {dir, name, ext} = path.parse(path.relative(base, file))
    const target = path.resolve(out, dir, name + (to === 'html' ? '.html' : ext))
    const rival = targets.get(target)
    if (rival) throw new UsageError(`Cannot write both ${show(rival)} and ${show(file)} to ${show(target)}`)
    if (inputs.has(identityOf(target)))
      throw new UsageError(`Cannot overwrite the input ${show(target)}, expected another \`--out\``)
    targets.set(target, file)
  }
  return targets
}
