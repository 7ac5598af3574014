import {type ImportContext, ImportError} from '../../expand/importer.js'
import {Variables} from '../../expand/variables.js'
import {error, warning} from '../../messages/problem.js'
import {alternatives, quote, suggest} from '../../messages/wording.js'
import {curlyQuotedIn, type Include, labelOf, nameOfInclude} from './node.js'

/** What one include asks for. */
export interface IncludeRequest {
  /** The file's path or the glob. It is empty for the including file itself. */
  path: string
  isGlob: boolean
  address?: string | undefined
  select?: string | undefined
  until?: string | undefined
  lines?: string | undefined
  heading?: 'drop' | 'keep' | undefined
  shift?: number | 'auto' | undefined
  as?: 'markdown' | 'mdx' | 'code' | undefined
  lang?: string | undefined
  meta?: string | undefined
  dedent?: boolean | undefined
  optional: boolean
  staysApart: boolean
  /** Its own variables, over those that it inherits. */
  variables: Variables
}

const names = 'file glob select until lines dedent heading shift join optional as lang meta'.split(' ')
const longestValue = 100_000

export function readRequest(node: Include, {variables: inherited, report}: ImportContext): IncludeRequest {
  const directive = nameOfInclude(node)
  for (const name of curlyQuotedIn(node)) {
    const reason = `Unexpected curly quotes around the value of ${quote(name)}, which is read without them, expected straight quotes (\`"\`)`
    report(warning('include-attribute', reason))
  }
  const filled = (text: string): string => {
    let size = 0
    // A value that is passed on twice at each level doubles each time, so its size needs a limit.
    return inherited.fill(text, (value) => {
      size += value.length
      if (size > longestValue)
        throw badInclude(`Unexpected value of over ${longestValue} characters in \`${directive}\``)
      return value
    })
  }
  const values = new Map<string, string>()
  const variables = new Map<string, string>()
  for (const [name, value] of Object.entries(node.attributes ?? {})) {
    if (value === null || value === undefined) continue
    if (/^var-./.test(name)) variables.set(name.slice(4).normalize(), filled(value))
    // `{#name}` is how a directive spells `id`.
    else if (names.includes(name) || name === 'id') values.set(name, filled(value))
    else
      throw badInclude(
        `Unexpected attribute ${quote(name)} on \`${directive}\`${suggest(name, [...names, 'var-…'])}`
      )
  }
  const oneOf = <Word extends string>(name: string, ...words: Word[]): Word | undefined => {
    const value = values.get(name)
    if (value === undefined || words.includes(value as Word)) return value as Word | undefined
    throw badInclude(
      `Unexpected ${quote(value)} for \`${name}\`, expected ${alternatives(words.filter(Boolean))}`
    )
  }
  const flag = (name: string): boolean | undefined => {
    const value = oneOf(name, '', 'true', 'false')
    return value === undefined ? undefined : value !== 'false'
  }

  const targets = [filled(labelOf(node)), values.get('file'), values.get('glob')].map((text) => text?.trim())
  const request: IncludeRequest = {
    ...readTarget(targets, values.get('id')),
    isGlob: Boolean(targets[2]),
    select: values.get('select'),
    until: values.get('until'),
    lines: values.get('lines'),
    heading: oneOf('heading', 'drop', 'keep'),
    shift: readShift(values.get('shift')),
    as: oneOf('as', 'markdown', 'mdx', 'code'),
    lang: values.get('lang'),
    meta: values.get('meta'),
    dedent: flag('dedent'),
    optional: flag('optional') ?? false,
    staysApart: flag('join') === false,
    variables: new Variables(variables, inherited)
  }
  const selector = request.select ?? request.until
  if (request.lines !== undefined && selector !== undefined)
    throw badInclude('Unexpected `lines` together with a selector, expected one way to choose')
  if (!request.path && (request.address ?? selector ?? request.lines) === undefined)
    throw badInclude(
      `Unexpected \`${directive}\` without a file, expected \`${directive}{file="./a.md"}\` or \`${directive}[./a.md]\``
    )
  return request
}

/** Splits the one of the label, `file` and `glob` that is given into a path and an address. */
function readTarget(
  targets: (string | undefined)[],
  id: string | undefined
): Pick<IncludeRequest, 'path' | 'address'> {
  const [target = '', other] = targets.filter(Boolean)
  if (other)
    throw badInclude(
      `Unexpected two files, ${quote(target)} and ${quote(other)}, expected only one of a label, \`file\` and \`glob\``
    )
  const cut = target.lastIndexOf('#')
  // In `C#/a.cs` the `#` is part of the path.
  if (id !== undefined || cut < 0 || /[/\\].*\.\w+$/.test(target.slice(cut, cut + 500)))
    return {path: target, address: id}
  return {path: target.slice(0, cut), address: target.slice(cut + 1)}
}

function readShift(value: string | undefined): IncludeRequest['shift'] {
  if (value === undefined || value === 'auto') return value
  if (/^[+-]?\d{1,3}$/.test(value)) return Number(value)
  throw badInclude(`Unexpected ${quote(value)} for \`shift\`, expected a whole number or \`auto\``)
}

export function badInclude(reason: string): ImportError {
  return new ImportError(error('include-attribute', reason))
}
