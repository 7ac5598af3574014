import {quote, suggest} from '../messages/wording.js'
import {isRecord} from './json.js'

export interface Rule {
  expected: string
  test(value: unknown): boolean
}

/** One rule for each option, which the compiler enforces. */
export type Rules<Options> = {[Key in keyof Options]-?: Rule}

export const isBoolean: Rule = {expected: '`true` or `false`', test: (value) => typeof value === 'boolean'}
export const isFunction: Rule = {expected: 'a function', test: (value) => typeof value === 'function'}
export const isString: Rule = {expected: 'a string', test: (value) => typeof value === 'string'}

export function isOneOf(...values: string[]): Rule {
  return {expected: values.map(quote).join(' or '), test: (value) => values.includes(value as string)}
}

/** Throws for an unknown or wrong option, and returns those that are set. */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options | null | undefined,
  rules: Rules<Options>
): Options {
  if (options !== null && options !== undefined && !isRecord(options)) {
    throw new TypeError(`Unexpected ${quote(options)} as the options of \`${owner}\`, expected an object`)
  }
  const entries = Object.entries(options ?? {}).filter(([, value]) => value !== null && value !== undefined)
  for (const [key, value] of entries) {
    if (!Object.hasOwn(rules, key)) {
      throw new TypeError(
        `Unexpected option ${quote(key)} for \`${owner}\`${suggest(key, Object.keys(rules))}`
      )
    }
    const {test, expected} = rules[key as keyof Options]
    if (!test(value))
      throw new TypeError(`Unexpected ${quote(value)} for \`${key}\` of \`${owner}\`, expected ${expected}`)
  }
  return Object.fromEntries(entries) as Options
}

export const isLimit: Rule = {
  expected: 'a whole number, or `Infinity`',
  test: (value) => value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && (value as number) >= 0)
}

export function requireText(value: unknown, reader: string): asserts value is string {
  if (typeof value === 'string') return
  const found = value instanceof Uint8Array ? 'bytes' : quote(value)
  throw new TypeError(`Unexpected ${found} as the text for \`${reader}\`, expected a string`)
}
