import {styleText} from 'node:util'
import {printable} from '../../lib/messages/printable.js'
import type {Conflict} from '../../lib/overlay/index.js'
import {wordDiff} from '../../lib/translate/word-diff.js'

/** The start of a block, for a list on a terminal. */
export const firstLine = (markdown: string): string =>
  printable(markdown.split('\n', 1)[0] ?? '').slice(0, 80)

/** A conflict for a terminal: what changed in the source, as git shows words, and the overlay's text. */
export function showConflict({id, kind, was, now, local, position, message, suggestion}: Conflict): string {
  const color = Boolean(process.stdout.isTTY) && process.stdout.hasColors()
  const paint = (style: 'red' | 'green', text: string): string => (color ? styleText(style, text) : text)
  const changes = wordDiff(printable(was), printable(now ?? was)).map(({type, text}) =>
    type === 'same' ? text : type === 'removed' ? paint('red', `[-${text}-]`) : paint('green', `{+${text}+}`)
  )
  const field = (label: string, text: string): string[] =>
    text ? [`    ${label.padEnd(8)}${text.replaceAll('\n', `\n${' '.repeat(12)}`)}`] : []
  return [
    `  ${position.start.line}:${position.start.column} ${kind} ${printable(id)}`,
    ...(kind === 'stale' && was !== now
      ? field('source', changes.join(''))
      : field('problem', printable(message))),
    ...(kind === 'stale' || message.includes(`\`${was}\``) ? [] : field('was', printable(was))),
    ...field('overlay', printable(local)),
    ...(suggestion ? field('carried', printable(suggestion)) : [])
  ].join('\n')
}
