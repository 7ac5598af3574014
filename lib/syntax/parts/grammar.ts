import type {Grammar, MarkerSite} from '../../markers/grammar.js'
import {cellsOf, isDelimiterRow} from '../../markers/table.js'
import {escapePattern} from '../../text/pattern.js'
import type {Rule} from '../../values/options.js'

const containerStart = /^(?:>|(?:[*+-]|\d{1,9}[.)])(?:[\t ]|$))/

export const isSeparator: Rule = {
  expected: 'one line of text',
  test: (value) => typeof value === 'string' && /^.+$/.test(value.trim())
}

export function partGrammar(separator = '|||'): Grammar {
  const isTableRow = (site: MarkerSite): boolean =>
    separator.includes('|') &&
    (site.under === 'table' || isDelimiterRow(site.below(1) ?? '', cellsOf(separator).length))

  return {
    name: 'part',
    marksOnly: true,
    open({source, frontMatter}) {
      if (!source.includes(separator)) return undefined
      return {
        starts: separator.charAt(0),
        reserves: containerStart.test(separator) ? separator : undefined,
        match(site) {
          if (site.text.trimEnd() !== separator || isTableRow(site)) return undefined
          if (frontMatter && separator === '---' && site.line === 1) return undefined
          return {role: 'divider', text: separator, node: {type: 'part', attributes: {}, children: []}}
        }
      }
    },
    write: (region) => (region.type === 'part' ? {open: separator} : undefined),
    unsafe: () => [
      {
        atBreak: true,
        character: separator.charAt(0),
        after: `${escapePattern(separator.slice(1))}[^\\S\\r\\n]*[\\r\\n]`
      }
    ],
    claimsRule: (rule) => rule === separator
  }
}
