import type {LeafDirective} from 'mdast-util-directive'
import {ImportError, type Variables} from '../../expand/importer.js'
import {fill} from '../../expand/meaning/variables.js'
import {error} from '../../messages/problem.js'
import {alternatives, quote, suggest} from '../../messages/wording.js'
import {labelOf} from './grammar.js'

/** What one `::include` asks for. */
export interface IncludeRequest {
  /** Empty for the including file itself. */
  path: string
  address?: string | undefined
  select?: string | undefined
  until?: string | undefined
  lines?: string | undefined
  heading?: 'drop' | 'keep' | undefined
  shift?: number | 'auto' | undefined
  as?: 'markdown' | 'mdx' | 'code' | undefined
  lang?: string | undefined
  meta?: string | undefined
  optional: boolean
  /** Its own, over those that it inherits. */
  variables: Variables
}

const names = ['file', 'select', 'until', 'lines', 'heading', 'shift', 'optional', 'as', 'lang', 'meta']
const longestValue = 100_000

export function readRequest(node: LeafDirective, inherited: Variables): IncludeRequest {
  const filled = (text: string): string => {
    let size = 0
    // Passed on twice at each level, a value doubles.
    return fill(text, inherited, (value) => {
      size += value.length
      if (size > longestValue)
        throw badInclude(`Unexpected value of over ${longestValue} characters in \`::include\``)
      return value
    })
  }
  const values = new Map<string, string>()
  const variables = new Map(inherited)
  for (const [name, value] of Object.entries(node.attributes ?? {})) {
    if (value === null || value === undefined) continue
    if (/^var-./.test(name)) variables.set(name.slice(4), filled(value))
    // `{#name}` is how a directive spells `id`.
    else if (names.includes(name) || name === 'id') values.set(name, filled(value))
    else
      throw badInclude(
        `Unexpected attribute ${quote(name)} on \`::include\`${suggest(name, [...names, 'var-…'])}`
      )
  }
  const oneOf = <Word extends string>(name: string, ...words: Word[]): Word | undefined => {
    const value = values.get(name)
    if (value === undefined || words.includes(value as Word)) return value as Word | undefined
    throw badInclude(
      `Unexpected ${quote(value)} for \`${name}\`, expected ${alternatives(words.filter(Boolean))}`
    )
  }

  const request: IncludeRequest = {
    ...readTarget(filled(labelOf(node)).trim(), values.get('file')?.trim(), values.get('id')),
    select: values.get('select'),
    until: values.get('until'),
    lines: values.get('lines'),
    heading: oneOf('heading', 'drop', 'keep'),
    shift: readShift(values.get('shift')),
    as: oneOf('as', 'markdown', 'mdx', 'code'),
    lang: values.get('lang'),
    meta: values.get('meta'),
    optional: (oneOf('optional', '', 'true', 'false') ?? 'false') !== 'false',
    variables
  }
  const selects = request.address ?? request.select ?? request.until
  if (request.lines !== undefined && selects !== undefined)
    throw badInclude('Unexpected `lines` together with an address or a selector, expected one way to choose')
  if (!request.path && (selects ?? request.lines) === undefined)
    throw badInclude(
      'Unexpected `::include` without a file, expected `::include{file="./a.md"}` or `::include[./a.md]`'
    )
  return request
}

function readTarget(
  label: string,
  file: string | undefined,
  id: string | undefined
): Pick<IncludeRequest, 'path' | 'address'> {
  if (label && file)
    throw badInclude(`Unexpected two files, ${quote(label)} and ${quote(file)}, expected a label or \`file\``)
  const target = file || label
  const cut = target.lastIndexOf('#')
  // `C#/a.cs` has no address.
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
