import {toString as textOf} from 'mdast-util-to-string'
import type {Grammar, Marker, MarkerSite, NearMiss} from '../../markers/grammar.js'
import {warning} from '../../messages/problem.js'
import type {MetaBlock} from '../../tree/nodes.js'
import {readYaml} from '../../yaml/read.js'

const opening = /^(-{3,})(?:\s*(meta))?$/i
const key = /^[\p{L}_][\p{L}\p{M}\p{N}_.-]*:(?:\s|$)/u
const uuidKey = /^uuid:(?:\s|$)/
const bareOpening = /---[^\S\r\n]*[\r\n][\s>]*[\p{L}_][\p{L}\p{M}\p{N}_.-]*:(?:\s|$)/gu

export function mayHoldMeta(source: string): boolean {
  // The search starts after the first character, because dashes on the first line open front matter.
  bareOpening.lastIndex = 1
  return /---[^\S\r\n]*meta/i.test(source) || bareOpening.test(source)
}

/** Where sections are on, a bare block is a meta block only if it has a `uuid`. */
export function metaGrammar(hasSections: () => boolean): Grammar {
  return {
    name: 'meta',
    open({source}) {
      if (!mayHoldMeta(source)) return undefined
      let lines: string[] | undefined
      const above = (site: MarkerSite): string => {
        lines ??= source.split(/\r\n?|\n/)
        return lines.slice(Math.max(0, site.line - 3), site.line - 1).join('\n')
      }
      return {starts: '-', match: (site) => readMeta(site, hasSections(), above)}
    },
    claimsRule: (rule, next) => /^-+$/.test(rule) && next !== undefined && uuidKey.test(textOf(next))
  }
}

export function yamlOfMeta({written}: MetaBlock): string | undefined {
  return written?.split('\n').slice(1, -1).join('\n')
}

export function isBare({written}: MetaBlock): boolean {
  return written !== undefined && /^-+\n/.test(written)
}

function readMeta(
  site: MarkerSite,
  hasSections: boolean,
  above: (site: MarkerSite) => string
): Marker | NearMiss | undefined {
  const [open, dashes, label] = opening.exec(site.text.trimEnd()) ?? []
  if (!open || !dashes) return undefined
  // Prettier puts a blank line on both sides of a bare opening line.
  const isPadded = !label && site.below(1) === '' && key.test(site.below(2) ?? '')
  const isUnderHeading = site.under === 'heading' || (isPadded && /^#{1,6} .*\n$/.test(above(site)))
  if (!label && !(isUnderHeading && (isPadded || key.test(site.below(1) ?? '')))) return undefined

  const lines: string[] = []
  let line = site.below(1)
  // Stopping at the next opening keeps a file of unclosed blocks linear.
  while (line !== undefined && !/^-{3}/.test(line)) line = site.below(lines.push(line) + 1)
  const close = line?.trimEnd()
  const hasUuid = lines.some((line) => uuidKey.test(line))
  if (isPadded && (!hasUuid || lines.some((line) => line.startsWith('layout:')))) return undefined
  if (close === undefined || !/^-+$/.test(close) || close.length < dashes.length) {
    const reason = `Unexpected meta block with no closing line, which stays text, expected \`${dashes}\` after the last key`
    return label || hasUuid ? {role: 'miss', problem: warning('meta-unclosed', reason)} : undefined
  }

  const {value, problem} = readYaml(lines.join('\n'), {line: site.line + 1, column: site.column})
  if (!label && !hasUuid && (hasSections || problem)) return undefined
  const text = [open, ...lines, close].join('\n')
  const node: MetaBlock = {type: 'metaBlock', attributes: value ?? {}, written: text}
  return {role: 'leaf', text, below: lines.length + 1, node, problem}
}
