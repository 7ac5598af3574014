import {VFile} from 'vfile'
import {reporter} from 'vfile-reporter'
import {printable} from '../lib/messages/printable.js'
import {exitCodes, exitWith} from './exit.js'

/** Prints the files' messages on standard error, and sets the exit code if one is an error. */
export function report(files: readonly VFile[]): void {
  const color = Boolean(process.stderr.isTTY) && process.stderr.hasColors()
  const format = (color: boolean): string =>
    reporter([...files], {quiet: true, color, defaultName: '<stdin>'})
  const plain = format(false)
  // A report with control characters of its own gets no colours, as the two could not be told apart.
  if (plain) console.error(color && printable(plain) === plain ? format(true) : printable(plain))
  if (files.some((file) => file.messages.some((message) => message.fatal))) exitWith(exitCodes.content)
}

/** A file's name and messages alone, so that a long run does not hold every page. */
export function messagesOnly({history, messages}: VFile): VFile {
  return new VFile({history, messages})
}
