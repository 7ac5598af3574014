import {type Command, Option} from 'commander'
import type {forEachLocale} from './each-locale.js'

const base = ['<base>', 'the source page, or a folder of pages'] as const
const overlay = ['<overlay>', 'its overlay, or a folder of overlays'] as const
const overlays = ['<overlay...>', 'its overlay, or a folder of overlays; several stack in order'] as const

const docs = ['<docs>', 'the folder of source pages'] as const

const collect = (value: string, values: string[] = []): string[] => [...values, value]

const eachLocale: typeof forEachLocale = async (...all) =>
  (await import('./each-locale.js')).forEachLocale(...all)

export function addOverlayCommand(program: Command): void {
  const parent = program
    .command('overlay')
    .description('translate or customise pages, and see which edits went stale')
    .addHelpText('after', '\nA folder may hold `[locale]`, for all languages at once.')
  const command = (name: string, description: string, source: readonly [string, string] = base): Command =>
    parent
      .command(name)
      .description(description)
      .argument(...source)
      .option('--exclude <glob>', 'pages or folders that are not source; may be repeated', collect)

  withPoOptions(command('sync', 'start a language, or bring its files up to date with the source', docs))
    .argument('<folder>', 'the PO files of a language')
    .option('--lang <code>', 'the language to start; may be repeated', collect)
    .option('--copies <folder>', 'also take edits from the Markdown copies there, and update them')
    .option('--template <folder>', 'also write `.pot` files there')
    .addOption(new Option('--to <kind>', 'convert JSON overlays').choices(['po']))
    .option('--prune', 'drop the translations whose source is gone')
    .option('--check', 'write nothing, and exit with 1 if a file would change')
    .option('--force', 'go on even if most pages are gone, or a copy drops most of its translation')
    .action(async (source, folder, flags) => (await import('./sync.js')).sync(source, folder, flags))

  withPoOptions(command('adopt', 'turn translated copies into PO files, dated by git history', docs))
    .argument('<copies>', 'the folder of translated copies')
    .requiredOption('-o, --out <folder>', 'write the PO files there')
    .option('--lang <code>', 'the language of the copies; may be repeated with `[locale]`', collect)
    .option('--at <revision>', 'the revision of the source that the copies were made for')
    .option('--force', 'also overwrite translations in PO files that the copies lack')
    .action(async (source, copies, flags) => (await import('./adopt.js')).adopt(source, copies, flags))

  withPoOptions(command('translate', 'sync a language, and fill its empty entries by machine', docs))
    .argument('<folder>', 'the PO files of a language')
    .option(
      '--url <base>',
      'an OpenAI-compatible server; its key is read from REMARK_QUILT_API_KEY or OPENAI_API_KEY'
    )
    .option('--model <name>', 'the model of that server')
    .option('--engine <module>', 'a file whose default export translates')
    .option('--pseudo', 'add accents in place of translating, to try a site out')
    .option('--stale', 'also update the entries whose source has changed')
    .option('--review', 'mark all new text as fuzzy')
    .option('--glossary <file>', 'terms and their translations')
    .option('--from <code>', 'the language of the source', 'en')
    .option('--lang <code>', 'the language to start; may be repeated', collect)
    .option('--batch-size <characters>', 'the most text in one request', '2500')
    .option('--concurrency <number>', 'the most requests at once', '4')
    .option('--dry-run', 'count the entries and words, and send and write nothing')
    .option('--force', 'go on even if most pages are gone')
    .action(async (source, folder, flags) =>
      (await import('./translate.js')).translate(source, folder, flags)
    )

  withSyntax(command('diff', 'keep only the difference of an edited copy'))
    .argument('<edited>', 'the edited copy, or a folder of them')
    .option('-o, --out <overlay>', 'write the overlay there, keeping the unresolved edits that it has')
    .option('--force', 'write even if that drops most of the edits that the overlay has')
    .option('--current', 'the copy was made from the page as it is now, even if it lacks a recent change')
    .action((source, edited, flags) =>
      eachLocale({base: source, folders: [edited], holds: 'copies'}, flags, async ([folder = ''], own) =>
        (await import('./diff.js')).diff(source, folder, own)
      )
    )

  withSyntax(command('apply', 'print a page with its overlay'))
    .argument(...overlays)
    .option('-o, --out <path>', 'write the page there, or the pages into that folder')
    .option('--force', 'also overwrite source pages and overlays that are not inputs')
    .option('--carry', 'make the changes that need no translator, such as a new address')
    .addOption(
      new Option('--on-conflict <policy>', 'show the new source, keep the stale edit and mark it, or fail')
        .choices(['base', 'local', 'fail'])
        .default('base')
    )
    .action((source, folders, flags) =>
      eachLocale({base: source, folders, holds: 'overlays'}, flags, async (paths, own) =>
        (await import('./apply.js')).apply(source, paths, own)
      )
    )

  withSyntax(command('status', 'count what is current, stale and still to do; exit 1 on conflicts'))
    .argument(...overlays)
    .option('--untouched', 'also list the blocks that no overlay edits')
    .option('--todo', 'also list the prose that has no translation, and what is left out')
    .option('--min <percent>', 'exit 1 only if less than this much of a language is current')
    .option('--json', 'print JSON')
    .option('--html [file]', 'print or write a side-by-side review page')
    .option('--force', 'let `--html` overwrite a page or an overlay that is not an input')
    .action(async (source, paths, flags) => (await import('./status.js')).status(source, paths, flags))

  withSyntax(command('rebase', 'anchor an overlay to the source as it is now; conflicts stay in it'))
    .argument(...overlay)
    .option('-o, --out <path>', 'write there, and leave the overlay as it is')
    .option('--force', 'also overwrite other overlays and pages that are not inputs')
    .action((source, folder, flags) =>
      eachLocale({base: source, folders: [folder], holds: 'overlays'}, flags, async ([path = ''], own) =>
        (await import('./rebase.js')).rebase(source, path, own)
      )
    )

  withSyntax(parent.command('merge').description('bring a translated copy up to date; a git merge driver'))
    .argument('<base>', 'the source that the copy was made from (%O)')
    .argument('<copy>', 'the translation, which is overwritten (%A)')
    .argument('<next>', 'the source as it is now (%B)')
    .option('--path <name>', 'the name of the page, for messages and to tell MDX (%P)')
    .option('--marker-size <number>', 'the length of conflict markers (%L)', '7')
    .option('--no-carry', 'also stop at changes that need no translator')
    .action(async (source, copy, next, flags) =>
      (await import('./merge.js')).merge(source, copy, next, flags)
    )

  const decisions = ['takeBase', 'keepLocal', 'text', 'textFile']
  const decision = (flags: string, description: string): Option => {
    const option = new Option(flags, description)
    return option.conflicts(decisions.filter((name) => name !== option.attributeName()))
  }
  withSyntax(command('resolve', 'decide conflicts; asks about each on a terminal'))
    .argument(...overlay)
    .option('--id <id>', 'a conflict, as `status` names it; may be repeated', collect)
    .addOption(new Option('--all', 'every conflict').conflicts('id'))
    .addOption(decision('--take-base', 'drop the edit, and let the source stand'))
    .addOption(decision('--keep-local', 'the edit is right for the new source too'))
    .addOption(decision('--text <markdown>', 'use this text'))
    .addOption(decision('--text-file <file>', 'use the text in this file; `-` for standard input'))
    .action(async (source, path, flags) => (await import('./resolve.js')).resolve(source, path, flags))
}

function withPoOptions(command: Command): Command {
  return withSyntax(command)
    .option('--no-carry', 'also mark as stale the changes that need no translator')
    .option('--prose <names>', 'the YAML keys and the attributes that hold prose, separated by commas')
}

function withSyntax(command: Command): Command {
  return command
    .addOption(
      new Option('--format <format>', 'how to read the pages (default: by their names)').choices([
        'md',
        'mdx'
      ])
    )
    .addOption(
      new Option('--dialect <dialect>', 'the opt-in syntax of the pages').choices(['multidoc', 'keyed'])
    )
    .option('--separator <line>', 'the line between parts, if not `|||`')
    .option('--trusted', 'let the text of PO files add imports, ESM and expressions')
}
