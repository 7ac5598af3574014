export const states = ['current', 'stale', 'orphaned', 'untouched', 'todo', 'omitted', 'machine'] as const

export type State = (typeof states)[number]

export type Counts = Record<State, number>

/** Most teams have no machine text, so its count is shown only where there is some. */
export const summary = (counts: Counts, shown: readonly State[] = states): string =>
  shown
    .flatMap((state) => (state === 'machine' && !counts.machine ? [] : `${counts[state]} ${state}`))
    .join(', ')

export function totalOf(all: readonly Counts[]): Counts {
  const sums = states.map((state) => [state, all.reduce((sum, counts) => sum + counts[state], 0)])
  return Object.fromEntries(sums) as Counts
}

/** The share of the work that is current. It is rounded down, so 100 means that nothing is left. */
export function percentOf({current, stale, todo}: Counts): number {
  return stale + todo === 0 ? 100 : Math.floor((1000 * current) / (current + stale + todo)) / 10
}

export interface LanguageStatus extends Counts {
  language: string
  pages: number
  percent: number
}

export function languageStatus(language: string, pages: readonly Counts[]): LanguageStatus {
  const total = totalOf(pages)
  return {language, pages: pages.length, ...total, percent: percentOf(total)}
}

/** The languages as a table for a terminal. */
export function languageTable(languages: readonly LanguageStatus[]): string[] {
  const machine = languages.some((row) => row.machine > 0) ? (['machine'] as const) : []
  const columns = ['pages', 'current', 'stale', 'orphaned', 'todo', 'omitted', ...machine] as const
  const rows = [
    ['language', ...columns, 'done'],
    ...languages.map((row) => [
      row.language,
      ...columns.map((name) => String(row[name])),
      `${row.percent.toFixed(1)}%`
    ])
  ]
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  return rows.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widthOf(0)) : cell.padStart(widthOf(column))))
      .join('  ')
  )
}
