const iso = /^(\d{4}-\d\d-\d\d)(?:[Tt ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?([Zz]|[+-]\d\d(?::?\d\d)?)?)?$/

/** An ISO 8601 date or time. One without a zone is in UTC, so that it means the same on every machine. */
export function parseIsoDate(text: string): Date | undefined {
  const [, day, time = '00:00', zone = 'Z'] = iso.exec(text.trim()) ?? []
  if (day === undefined) return undefined
  const offset = /z/i.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`
  const date = new Date(`${day}T${time}${offset}`)
  // JavaScript turns 30 February into March.
  return !Number.isNaN(date.getTime()) && new Date(day).toISOString().startsWith(day) ? date : undefined
}

const months = [
  'january',
  'february',
  'march',
  'april',
  'may',
  'june',
  'july',
  'august',
  'september',
  'october',
  'november',
  'december'
]

/** An ISO date, or one that cannot be misread: `2025/3/9`, `March 9, 2025`, `Sun, 9 Mar 2025 10:00 GMT`. Never `09/03/2025`. */
export function parseDate(text: string): Date | undefined {
  const whole = text.trim().toLowerCase()
  const [clock = '', time, zone = ''] =
    /\s(\d\d?:\d\d(?::\d\d)?)\s?(?:z|utc|(?:gmt)?([+-]\d\d:?\d\d)?)$/.exec(whole) ?? []
  const words = whole
    .slice(0, whole.length - clock.length)
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s|,$/g, '')
  const {
    year,
    month = '',
    day = ''
  } = (
    /^(?<year>\d{4})[./-](?<month>\d\d?)[./-](?<day>\d\d?)$/.exec(words) ??
    /^(?<month>[a-z]{3,})\.?\s(?<day>\d\d?),?\s(?<year>\d{4})$/.exec(words) ??
    /^(?<day>\d\d?)[\s-](?<month>[a-z]{3,})\.?[\s-](?<year>\d{4})$/.exec(words)
  )?.groups ?? {}
  if (year === undefined) return parseIsoDate(text)
  const number = Number(month) || months.findIndex((name) => name.startsWith(month)) + 1
  return parseIsoDate(
    `${year}-${String(number).padStart(2, '0')}-${day.padStart(2, '0')}T${time?.replace(/^\d:/, '0$&') ?? '00:00'}${zone}`
  )
}
