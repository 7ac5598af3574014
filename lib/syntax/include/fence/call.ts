import type {Code, RootContent} from 'mdast'
import {ImportError} from '../../../expand/importer.js'
import {error} from '../../../messages/problem.js'
import {quote, suggest} from '../../../messages/wording.js'

const forms = ['import', 'importBlock', 'importBlockContent', 'importSmallBlock', 'importSmallBlockContent']

const argument = /\s*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")\s*(?:,\s*|$)/y

/** Gives a fence's info string without the `js` before `::import`. */
function callOf({lang, meta}: Code): string {
  return lang === 'js' ? (meta ?? '') : `${lang ?? ''}${meta ? ` ${meta}` : ''}`
}

export function isImportFence(node: RootContent): node is Code {
  return node.type === 'code' && callOf(node).startsWith('::import')
}

export function badFence(reason: string): ImportError {
  return new ImportError(error('import-fence', reason))
}

export function readCall(node: Code): {form: string; values: string[]} {
  const call = callOf(node).trim()
  const [, form = '', list] = /^::(\w+)(?:\s*\((.*)\);?$)?/.exec(call) ?? []
  if (!forms.includes(form)) throw badFence(`Unexpected ${quote(`::${form}`)}${suggest(form, forms)}`)
  const values = list === undefined ? undefined : (readArguments(list) ?? looseArguments(list))
  const [least, most] = form === 'import' ? [1, 3] : [2, 2]
  if (values?.[0] && values.length >= least && values.length <= most) return {form, values}
  const example = form === 'import' ? "'./a.md', 'start', 'end'" : "'./a.md', '## Heading'"
  throw badFence(`Unexpected ${quote(call)}, expected quoted arguments, as in \`::${form}(${example})\``)
}

function readArguments(list: string): string[] | undefined {
  const values: string[] = []
  argument.lastIndex = 0
  while (argument.lastIndex < list.length) {
    const match = argument.exec(list)
    if (!match) return undefined
    values.push((match[1] ?? match[2] ?? '').replace(/\\(['"])/g, '$1'))
  }
  return values
}

/** Reads arguments with a bare quote in them, such as `'## What's new'`. Markdown removes a backslash before the quote. */
function looseArguments(list: string): string[] | undefined {
  const text = list.trim()
  return /^['"].*['"]$/.test(text) ? text.slice(1, -1).split(/['"] ?, *['"]/) : undefined
}
