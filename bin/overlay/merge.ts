import {VFileMessage} from 'vfile-message'
import {quote} from '../../lib/messages/wording.js'
import {type Merged, mergeCopy, type PageSyntax} from '../../lib/overlay/index.js'
import {exitCodes, exitWith, UsageError} from '../exit.js'
import {OutputGuard} from '../output/guard.js'
import {report} from '../report.js'
import {printNote} from '../terminal.js'
import {attempt, count, readText, syntaxFor} from './files.js'
import {checkInputs} from './pages.js'

interface Flags extends PageSyntax {
  carry: boolean
  path?: string
  markerSize: string
}

/** A git merge driver. git gives it three temporary files, so only `--path` tells which page they are. */
export function merge(base: string, copy: string, next: string, flags: Flags): void {
  if (checkInputs(base, [copy, next]))
    throw new UsageError('Expected three files, as git gives them to a merge driver')
  const markerSize = Number(flags.markerSize)
  if (!Number.isInteger(markerSize) || markerSize < 1 || markerSize > 1000)
    throw new UsageError(
      `Unexpected ${quote(flags.markerSize)} as \`--marker-size\`, expected a number from 1 to 1000`
    )
  const name = flags.path ?? copy

  const {file, result} = attempt(name, () => {
    const own = readText(copy)
    const [oldSource, newSource] = [readText(base).text, readText(next).text]
    const mergeAs = (syntax: PageSyntax): Merged =>
      mergeCopy(oldSource, own.text, newSource, {syntax, carry: flags.carry, markerSize})
    const merged = asMarkdownIfBroken(mergeAs, syntaxFor(name, flags))
    if (merged.text !== own.text)
      new OutputGuard({inputs: [base, next]}).write(copy, own.encode(merged.text), {
        kind: 'page',
        from: [copy]
      })
    return merged
  })
  report([file])
  if (result) printNote(describe(name, result))
  if (result?.conflicts.length) exitWith(exitCodes.content)
}

/** If the driver gave up on MDX that does not parse, git would leave the copy without any of the source's changes. */
function asMarkdownIfBroken(mergeAs: (syntax: PageSyntax) => Merged, syntax: PageSyntax): Merged {
  try {
    return mergeAs(syntax)
  } catch (thrown) {
    if (!(thrown instanceof VFileMessage)) throw thrown
    return mergeAs({...syntax, format: 'md'})
  }
}

function describe(name: string, {conflicts, carried, dropped, added}: Merged): string {
  return [
    `${name}: ${count(conflicts.length, 'conflict')}, ${carried.length} carried, ${count(added.length, 'new block')}`,
    ...carried.map(({suggestion, local, was}) =>
      suggestion ? `  carried ${quote(suggestion)}` : `  removed ${quote(local || was)}`
    ),
    ...dropped.map(({message}) => `  dropped: ${message}`),
    ...added.map(({line, markdown}) => `  ${line} new ${quote(markdown)}`)
  ].join('\n')
}
