// Everything that a command prints goes through here, so that no page or file name can steer the terminal.

import {printable} from '../lib/messages/printable.js'
import {decode} from '../lib/text/decode.js'

/** Prints a line for people on standard output. */
export function printLine(text: string): void {
  console.log(printable(text))
}

/** Prints a line for people on standard error. */
export function printNote(text: string): void {
  console.error(printable(text))
}

/** Prints a page or another document. A file or a pipe gets every byte as it is. */
export function printDocument(content: string | Uint8Array): void {
  process.stdout.write(
    process.stdout.isTTY ? printable(typeof content === 'string' ? content : decode(content)) : content
  )
}

/** Prints JSON. `JSON.stringify` leaves the control characters above 126 as they are, so they are escaped here. */
export function printJson(value: unknown, indent = 2): void {
  const escaped = (character: string): string => `\\u00${character.charCodeAt(0).toString(16)}`
  console.log(JSON.stringify(value, undefined, indent)?.replace(/[\u007F-\u009F]/g, escaped))
}
