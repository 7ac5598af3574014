import {createRequire} from 'node:module'
import {Command, Option} from 'commander'
import {specialCharacters} from '../lib/syntax/data/macros.js'
import {addOverlayCommand} from './overlay/command.js'

/** Each command loads its code only when it runs, so `--help` is instant. */
export function createProgram(): Command {
  const {version} = createRequire(import.meta.url)('remark-quilt/package.json') as {version: string}
  const program = new Command('remark-quilt')
    .description('Structured, composable Markdown: regions, imports and overlays.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('(add --help for usage)')
    .addHelpText('after', '\nExit codes: 0 fine, 1 errors in the content, 2 wrong usage.')

  withSuiteOptions(program.command('build'))
    .description('print one page as HTML, or write a tree of pages')
    .argument('[inputs...]', 'files, folders or globs; `-` or nothing for standard input')
    .option('-o, --out <folder>', 'write the pages there')
    .addOption(
      new Option('-t, --to <format>', 'HTML, or flat Markdown with imports resolved')
        .choices(['html', 'markdown'])
        .default('html')
    )
    .option('-s, --standalone', 'whole HTML pages, with section titles and a stylesheet')
    .option('--no-assets', 'do not copy the images and files that the pages link to')
    .option('--check', 'write nothing, and exit with 1 if a file in the output folder is out of date')
    .option('-w, --watch', 'keep running, and rebuild the pages that depend on a changed file')
    .option('--force', 'also overwrite source pages and overlays that are not inputs')
    .action(async (inputs, flags) => (await import('./build.js')).build(inputs, flags))

  withSuiteOptions(program.command('extract'))
    .description('print the front matter and the regions as JSON, each with its Markdown')
    .argument(
      '[file]',
      'a file, or `file#address` for one region or heading; `-` or nothing for standard input'
    )
    .action(async (file, flags) => (await import('./extract.js')).extract(file, flags))

  program
    .command('json')
    .description('print a JSON file with its import macros expanded')
    .argument('<file>')
    .option('-r, --root <folder>', 'the folder that imports may not leave (default: the current one)')
    .option('--max-depth <number>', 'how deeply JSON files may import others')
    .addOption(
      new Option('--special-character <character>', 'what starts a macro')
        .choices(specialCharacters)
        .default('$')
    )
    .action(async (file, flags) => (await import('./json.js')).json(file, flags))
  addOverlayCommand(program)

  return program
}

function withSuiteOptions(command: Command): Command {
  return command
    .option('-c, --config <file>', 'the options of remarkQuilt, as JSON, YAML or a module')
    .option('-r, --root <folder>', 'the folder that imports may not leave (default: the current one)')
}
