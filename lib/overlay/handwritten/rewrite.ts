import {lineEnding} from '../../text/prefix.js'
import type {Directive, Handwritten} from './directives.js'

/** `undefined` removes the directive. */
export type Change = {guard: string | undefined; body: string | undefined} | undefined

/** A hand-written overlay with some directives changed, and all else as its author left it. */
export function rewrite({text}: Handwritten, changes: ReadonlyMap<Directive, Change>): string {
  const eol = text.includes('\r\n') ? '\r\n' : '\n'
  let result = text
  for (const [directive, change] of [...changes].sort(([left], [right]) => right.start - left.start)) {
    const [before, after] = [result.slice(0, directive.start), result.slice(directive.end)]
    result = change
      ? before + changed(text.slice(directive.start, directive.end), change).join(eol) + after
      : before + after.replace(/^\s+/, '')
  }
  return result
}

function changed(written: string, {guard, body}: NonNullable<Change>): string[] {
  const [opener = '', ...rest] = written.split(lineEnding)
  const value = guard?.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('\n', '&#10;')
  const guarded =
    value === undefined
      ? opener
      : opener.replace(/([\w-]+)=(?:"[^"]*"|'[^']*'|[^\s}]*)/g, (all, key: string) =>
          key === 'was' ? `was="${value}"` : all
        )
  if (body === undefined) return [guarded, ...rest]
  const longest = (body.match(/^ *:{3,}/gm) ?? []).reduce(
    (most, fence) => Math.max(most, fence.trim().length),
    2
  )
  const fence = ':'.repeat(longest + 1)
  return [guarded.replace(/^:+/, fence).replace(/^(:+)hide/, '$1replace'), ...body.split('\n'), fence]
}
