const delimiterCell = /^\s*:?-+:?\s*$/

export function cellsOf(row: string): string[] {
  return row
    .trim()
    .replace(/^\||\|$/g, '')
    .split('|')
}

/** Whether `line` makes the line above it, which has `columns` cells, the head of a table. */
export function isDelimiterRow(line: string, columns: number): boolean {
  const cells = cellsOf(line)
  return /[:|]/.test(line) && cells.length === columns && cells.every((cell) => delimiterCell.test(cell))
}

/** Whether GFM takes these two lines for the start of a table. */
export function startsTable(head: string, delimiter: string): boolean {
  const row = head.replace(/\\[\\|]/g, 'x').trim()
  return row !== '|' && isDelimiterRow(delimiter, row.replace(/^\||\|$/g, '').split('|').length)
}
