import {type Command, Option} from 'commander'

const base = ['<base>', 'the source page, or a folder of pages'] as const
const overlay = ['<overlay>', 'its overlay, or a folder of overlays'] as const
const overlays = ['<overlay...>', 'its overlay, or a folder of overlays; several stack in order'] as const

export function addOverlayCommand(program: Command): void {
  const parent = program
    .command('overlay')
    .description('translate or customise pages, and see which edits went stale')
  const command = (name: string, description: string): Command =>
    parent
      .command(name)
      .description(description)
      .argument(...base)

  withSyntax(command('diff', 'keep only the difference of an edited copy'))
    .argument('<edited>', 'the edited copy, or a folder of them')
    .option('-o, --out <overlay>', 'write the overlay there, keeping the unresolved edits that it has')
    .option('--force', 'write even if that drops most of the edits that the overlay has')
    .option('--current', 'the copy was made from the page as it is now, even if it lacks a recent change')
    .action(async (source, edited, flags) => (await import('./diff.js')).diff(source, edited, flags))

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
    .action(async (source, paths, flags) => (await import('./apply.js')).apply(source, paths, flags))

  withSyntax(command('status', 'count current, stale, orphaned and untouched blocks; exit 1 on conflicts'))
    .argument(...overlays)
    .option('--untouched', 'also list the blocks that no overlay edits')
    .option('--json', 'print JSON')
    .option('--html [file]', 'print or write a side-by-side review page')
    .option('--force', 'let `--html` overwrite a page or an overlay that is not an input')
    .action(async (source, paths, flags) => (await import('./status.js')).status(source, paths, flags))

  withSyntax(command('rebase', 'anchor an overlay to the source as it is now; conflicts stay in it'))
    .argument(...overlay)
    .option('-o, --out <path>', 'write there, and leave the overlay as it is')
    .option('--force', 'also overwrite other overlays and pages that are not inputs')
    .action(async (source, path, flags) => (await import('./rebase.js')).rebase(source, path, flags))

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
    .option('--id <id>', 'a conflict, as `status` names it; may be repeated', (id, ids: string[] = []) => [
      ...ids,
      id
    ])
    .addOption(new Option('--all', 'every conflict').conflicts('id'))
    .addOption(decision('--take-base', 'drop the edit, and let the source stand'))
    .addOption(decision('--keep-local', 'the edit is right for the new source too'))
    .addOption(decision('--text <markdown>', 'use this text'))
    .addOption(decision('--text-file <file>', 'use the text in this file; `-` for standard input'))
    .action(async (source, path, flags) => (await import('./resolve.js')).resolve(source, path, flags))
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
