import {isDelimiterRow} from '../part.js'

/** Whether GFM takes these two lines for the start of a table. */
export function startsTable(head: string, delimiter: string): boolean {
  const row = head.replace(/\\[\\|]/g, 'x').trim()
  return row !== '|' && isDelimiterRow(delimiter, row.replace(/^\||\|$/g, '').split('|').length)
}
