import {type Compile, compiler} from './build/compile.js'
import {Site, type SiteFlags, summaryOf} from './build/site.js'
import {loadOptions, type SuiteFlags} from './config.js'
import {exitCodes, exitWith, UsageError} from './exit.js'
import {findPages, type Pages} from './find-pages.js'
import {withDefaultRoot} from './processor.js'
import {requireStandardInput, standardInput, withPage} from './read-page.js'
import {report} from './report.js'
import {printDocument, printNote} from './terminal.js'

interface Flags extends SuiteFlags, Omit<SiteFlags, 'out'> {
  out?: string
  watch?: boolean
}

export async function build(inputs: string[], flags: Flags): Promise<void> {
  const {out, to, standalone, check, watch} = flags
  if (standalone && to !== 'html') throw new UsageError('Cannot use `--standalone` with `--to markdown`')
  if (check && watch) throw new UsageError('Cannot use `--check` with `--watch`')
  if ((check || watch) && out === undefined)
    throw new UsageError(`Cannot use \`--${check ? 'check' : 'watch'}\` without \`--out <folder>\``)
  const options = await loadOptions(flags)

  if (inputs.length === 0 || inputs.includes(standardInput)) {
    if (inputs.length > 1 || out !== undefined)
      throw new UsageError('Cannot use standard input with other inputs or with `--out`')
    if (inputs.length === 0) requireStandardInput()
    return print(standardInput, compiler(options, flags))
  }

  const find = (): Pages => findPages(inputs, ['.md', '.markdown', ...(to === 'markdown' ? ['.mdx'] : [])])
  if (watch && out !== undefined)
    return (await import('./build/watch.js')).watchSite(find, options, {...flags, out})
  const pages = find()
  for (const reason of pages.errors) {
    printNote(`error: ${reason}`)
    exitWith(exitCodes.usage)
  }
  const [first] = pages.files
  if (first === undefined) return
  if (out === undefined) {
    if (pages.files.length > 1)
      throw new UsageError(`Cannot print ${pages.files.length} pages, expected \`--out <folder>\``)
    return print(first, compiler(withDefaultRoot(options, pages.base), flags))
  }

  const site = new Site(pages, options, {...flags, out})
  const built = await site.build(pages.files)
  const wanted = built.flatMap(({isDone, assets}) => (isDone || check ? [...assets] : []))
  const {copied, failures} = await site.copy(new Map(wanted))
  report([...built.map(({file}) => file), ...failures])
  printNote(summaryOf(built, copied, {...flags, out}))
}

async function print(input: string, compile: Compile): Promise<void> {
  const {file, result} = await withPage(input, compile)
  if (result !== undefined) printDocument(result)
  report([file])
}
