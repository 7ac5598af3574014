import {fingerprint} from '../../page/identity.js'
import {type Entry, isFilled, notesOf, withNotes} from './catalog.js'

/** `fingerprint` passes over spaces and backslashes, and takes `_` for `*`. Here a change of those counts too. */
function markOf({text}: Entry): string {
  const exact = text.trim().replace(/[\s\\_]/g, (character) => `%${character.charCodeAt(0)}`)
  return fingerprint('', exact).slice(1)
}

/** Whether an entry's text is a machine's, which no person has changed since. */
export const isMachineText = (entry: Entry): boolean =>
  isFilled(entry) && notesOf(entry, 'machine').some((mark) => mark === markOf(entry))

export const withMachineMark = (entry: Entry): Entry => withNotes(entry, 'machine', [markOf(entry)])
