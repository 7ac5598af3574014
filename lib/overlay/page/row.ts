/** The cells of a table row, as written. */
export function cellsOf(row: string): string[] {
  const cells = row.trim().match(/(?:\\.|[^|])*(?:\||$)/g) ?? []
  if (cells[0] === '|') cells.shift()
  if (cells.at(-1) === '') cells.pop()
  return cells.map((cell) => cell.replace(/(?<!\\)\|$/, ''))
}

export const countCells = (row: string): number => Math.max(1, cellsOf(row).length)

/** A table is one only while its delimiter row has as many cells as its header. */
export function fitDelimiter(delimiter: string, header: string): string {
  const cells = cellsOf(delimiter)
  const length = countCells(header)
  if (cells.length === length) return delimiter
  return `|${Array.from({length}, (_, index) => cells[index] ?? ' --- ').join('|')}|`
}

export function alignmentOf(delimiter: string): string {
  return cellsOf(delimiter)
    .map((cell) => cell.trim().replace(/-+/, '-'))
    .join()
}
